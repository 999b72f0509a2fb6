import type { Construct, ConstructField } from "../../../schemas/pipes/compose.js";
import { refines } from "../../concepts/compatibility.js";
import type { Concept, ValueType } from "../../concepts/concept.js";
import {
  conform,
  conformContent,
  contentOf,
  type DataPath,
  describeData,
  heldTo,
  Misfit,
  writePath,
} from "../../concepts/conform.js";
import { Content, type Data, Moment, type Stuff, toData } from "../../concepts/data.js";
import { fitted } from "../../concepts/facts/samples.js";
import { NATIVES } from "../../concepts/natives.js";
import { isDeadEnd } from "../../concepts/paths.js";
import { writeType } from "../../concepts/writing.js";
import { outputInvalid } from "../../diagnostics/catalogue/operators.js";
import type { Pipe, PipeTemplate } from "../../library/model.js";
import { rootOf } from "../../library/steps.js";
import { walkConstructPath } from "../../rules/construct.js";
import { builtInAttribute } from "../../template/methods.js";
import { within } from "../../text/place.js";
import { render } from "../rendering.js";
import { anyMocked, type Frame } from "../run.js";
import { mockOutput } from "./outputs.js";

type ComposeFrame = Frame<Pipe<"PipeCompose">>;

/** The natives that a construct unwraps for a plain field, and the field of each that holds its value. */
const WRAPPED: Readonly<Record<string, readonly [field: string, ...types: string[]]>> = {
  Text: ["text", "text", "choices"],
  Markdown: ["text", "text", "choices"],
  Number: ["number", "number", "integer"],
  YesNo: ["yes_no", "boolean"],
  Time: ["time", "time"],
};

function unwrapped(data: Data, type: ValueType | undefined): Data {
  const [field, ...types] = (data instanceof Content && WRAPPED[data.concept.native ?? ""]) || [];
  if (!(data instanceof Content) || !field || !type) return data;
  const isOtherConcept =
    type.kind === "concept" && type.concept.native !== "Anything" && WRAPPED[type.concept.native ?? ""]?.[0] !== field;
  return isOtherConcept || types.includes(type.kind) ? (data.fields.get(field) ?? null) : data;
}

function dumped(data: Data): Data {
  if (Array.isArray(data)) return data.map(dumped);
  return data instanceof Content ? new Map([...data.fields].map(([name, part]) => [name, dumped(part)])) : data;
}

/** An item of a whole input, as the list that takes it holds it. */
function converted(item: Data, type: ValueType): Data {
  if (type.kind === "any" || type.kind === "dict") return dumped(item);
  const isRefinedText = item instanceof Content && item.concept.native === "Text" && type.kind === "concept";
  return isRefinedText && type.concept === NATIVES.Text
    ? new Content(NATIVES.Text, item.fields)
    : unwrapped(item, type);
}

function keyedBy(list: Data, key: string, path: DataPath): Data {
  if (!Array.isArray(list)) throw new Misfit(path, `needs a list to key by '${key}', and has ${describeData(list)}`);
  return new Map(
    list.map((item) => {
      const name = (item instanceof Content ? item.fields : item instanceof Map ? item : undefined)?.get(key);
      if (typeof name !== "string")
        throw new Misfit(path, `is keyed by '${key}', which is not a text field of its items`);
      return [name, item];
    }),
  );
}

/**
 * @quirk items-converted-when-whole: In a construct the reference converts the items of a whole input, and takes those
 * of a list that a path reaches as they are.
 */
function checkItems(given: ValueType, wanted: ValueType, from: string, path: DataPath): void {
  if (wanted.kind !== "concept" || wanted.concept === NATIVES.Anything || wanted.concept.broken) return;
  if (given.kind === "concept" && refines(given.concept, wanted.concept)) return;
  throw new Misfit(
    path,
    `must hold ${wanted.concept.code} or a concept that refines it, and '${from}' holds ${writeType(given)}`,
  );
}

function partOf(value: Data, name: string): Data | undefined {
  const part = value instanceof Moment ? builtInAttribute(value, name) : undefined;
  return typeof part === "bigint" ? part : undefined;
}

/** Undefined where the path has a fault, which is reported already. */
function copied(
  { pipe, inputs }: ComposeFrame,
  from: string,
  type: ValueType | undefined,
  path: DataPath,
): Data | undefined {
  const [root = "", ...segments] = from.split(".");
  const slot = pipe.inputs.get(root);
  const declared = slot && !slot.concept.broken ? walkConstructPath(slot, segments) : undefined;
  if (!declared || isDeadEnd(declared)) return undefined;
  let value: Data | undefined = inputs.get(root)?.content;
  if (value === undefined)
    throw new Misfit(path, `reads '${root}', which is absent here, and a construct copies only what is there`);
  if (segments.length === 0 && Array.isArray(value) && type?.kind === "list")
    return value.map((item) => converted(item, type.item));
  for (const segment of segments) {
    if (Array.isArray(value) && segment === "items") continue;
    // @quirk construct-through-unset: A construct's path that goes through an unset field fails, where a binding's gives an absence.
    if (value === null) throw new Misfit(path, `reads '${from}', and what should have '${segment}' is not set`);
    const next: Data | undefined = value instanceof Content ? value.fields.get(segment) : partOf(value, segment);
    if (next === undefined) throw new Misfit(path, `reads '${from}', and ${describeData(value)} has no '${segment}'`);
    value = next;
  }
  if (Array.isArray(value) && declared.kind === "list" && type?.kind === "list")
    checkItems(declared.item, type.item, from, path);
  return unwrapped(value, type);
}

function templateAt({ pipe }: ComposeFrame, path: DataPath): PipeTemplate | undefined {
  const key = ["construct", ...path, "template"].join(".");
  return pipe.templates.find((one) => one.key === key);
}

function isFromMocks(frame: ComposeFrame, field: ConstructField, path: DataPath): boolean {
  if (field.kind === "fixed") return false;
  if (field.kind === "nested") return anyMocked(frame.inputs.values());
  const reads = templateAt(frame, path)?.template.reads ?? [];
  const names = field.kind === "from" ? [rootOf(field.from)] : reads.map((read) => read.path[0]);
  return anyMocked(names.flatMap((name) => frame.inputs.get(name) ?? []));
}

function fieldValue(
  frame: ComposeFrame,
  field: ConstructField,
  type: ValueType | undefined,
  path: DataPath,
): Data | undefined {
  switch (field.kind) {
    case "fixed":
      return toData(field.value);
    case "template": {
      const template = templateAt(frame, path);
      return template && render(frame, template);
    }
    case "from": {
      const value = copied(frame, field.from, type, path);
      return value === undefined || field.list_to_dict_keyed_by === undefined
        ? value
        : keyedBy(value, field.list_to_dict_keyed_by, path);
    }
    case "nested":
      if (type?.kind === "concept") return constructed(frame, field.fields, type.concept, path);
      throw new Misfit(path, 'is set from a nested table, which only a field of type "concept" takes');
  }
}

/** Reports every field that does not fit, and gives undefined if one does not. */
function constructed(frame: ComposeFrame, construct: Construct, concept: Concept, path: DataPath): Content | undefined {
  const { pipe, run } = frame;
  const attempt = <Result>(make: () => Result): Result | undefined => {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      const misfit = {
        pipe: pipe.code,
        concept: pipe.output.concept.code,
        path: writePath(error.path),
        problem: error.problem,
        isBranch: false,
      };
      run.fault(outputInvalid.at(within(pipe.place, "construct", ...error.path), misfit));
      return undefined;
    }
  };
  const values = new Map<string, Data>();
  for (const [name, field] of construct) {
    const { type, facts, defaultValue } = concept.fields.get(name) ?? {};
    const value = attempt(() => {
      const given = fieldValue(frame, field, type, [...path, name]);
      if (given === undefined || given === null || !type) return given;
      const typed = conform(given, type, [...path, name]);
      // That a mock breaks a fact says nothing of the real value.
      return facts && isFromMocks(frame, field, [...path, name])
        ? fitted(typed, facts)
        : heldTo(typed, facts, [...path, name]);
    });
    // @quirk unset-copied-as-default: A construct that copies an unset value into a field with a default gives the default.
    if (value === null && defaultValue !== undefined) continue;
    // A mock stands in for a field at fault, so that a missing one is found in the same pass.
    values.set(name, value === undefined ? (run.mocks.content(concept).fields.get(name) ?? null) : value);
  }
  return attempt(() => conformContent(values, concept, path));
}

function templated(frame: ComposeFrame): Content | undefined {
  const { blueprint, templates, output } = frame.pipe;
  const table = typeof blueprint.template === "object" ? blueprint.template : undefined;
  const extras = new Map([...(table?.extra_context ?? [])].map(([name, value]) => [name, toData(value)]));
  const style = {
    extras,
    tagStyle: table?.templating_style?.tag_style,
    textFormat: table?.templating_style?.text_format,
  };
  const text = templates[0] && render(frame, templates[0], style);
  return text === undefined ? undefined : contentOf(output.concept, { text, inner_html: text });
}

/** A PipeCompose calls no model, so a dry run gives its real result. */
export function runCompose(frame: ComposeFrame): Stuff {
  const { blueprint, output } = frame.pipe;
  const content = blueprint.construct ? constructed(frame, blueprint.construct, output.concept, []) : templated(frame);
  return content
    ? { concept: output.concept, content, mocked: anyMocked(frame.inputs.values()) }
    : mockOutput({ ...frame, request: {} });
}
