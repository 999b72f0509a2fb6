import type { ValueType } from "../../concepts/concept.js";
import { Content, type Contents, type Data, type Stuff } from "../../concepts/data.js";
import type { MethodTree } from "../../documents/sources.js";
import { classesOf } from "../../python/classes.js";
import type { Frame } from "../run.js";
import { LIST_SIZES } from "./outputs.js";

/** What a function returns, or a part of it. */
class ReturnedContent extends Content {}

function returned(data: Data, copies: Map<Content, Content>): Data {
  if (Array.isArray(data)) return data.map((item) => returned(item, copies));
  if (!(data instanceof Content)) return data;
  const copy =
    copies.get(data) ??
    new ReturnedContent(data.concept, new Map([...data.fields].map(([name, part]) => [name, returned(part, copies)])));
  copies.set(data, copy);
  return copy;
}

/**
 * @quirk function-classes-differ: A function's module has its own copy of each class of the method, so what it returns
 * fills no field of that class in a parallel's output.
 */
export function isOfFunctionClass(data: Data, type: ValueType, tree: MethodTree): boolean {
  if (type.kind === "list") return Array.isArray(data) && data.some((item) => isOfFunctionClass(item, type.item, tree));
  if (type.kind !== "concept" || !(data instanceof ReturnedContent)) return false;
  const { className, domain } = type.concept;
  return className === undefined ? domain !== "native" : classesOf(tree).has(className);
}

export function runFunc({ pipe, run }: Frame): Stuff {
  const { concept, multiplicity } = pipe.output;
  const asList = run.validating && multiplicity !== "single";
  const mock = run.mocks.stuff({ concept, multiplicity: asList ? "list" : multiplicity }, LIST_SIZES.function);
  return run.validating ? { ...mock, content: returned(mock.content, new Map()) as Contents } : mock;
}
