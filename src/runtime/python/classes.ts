import type { Concept, Field, ValueType } from "../concepts/concept.js";
import { NATIVE_CONCEPTS } from "../concepts/natives.js";
import type { MethodTree } from "../documents/sources.js";
import { LIMITS } from "../limits.js";
import { type Definition, type PythonModule, plainAnnotation, pythonModule } from "./module.js";
import { childrenOf, type SyntaxNode } from "./nodes.js";

export interface ClassStructure {
  readonly structure: Pick<Concept, "parent" | "native" | "fields" | "broken" | "className" | "baseClasses">;
  /** What reading the class as text leaves unchecked. */
  readonly unchecked?: string;
}

const NATIVE_CLASSES = new Map(
  NATIVE_CONCEPTS.filter(({ code }) => code !== "Anything").map((native) => [`${native.code}Content`, native]),
);
const PLAIN_TYPES = new Map<string, ValueType>(
  Object.entries({
    str: "text",
    int: "integer",
    float: "number",
    bool: "boolean",
    date: "date",
    datetime: "datetime",
    time: "time",
  } as const).map(([name, kind]) => [name, { kind }]),
);
const BASE = "StructuredContent";
const ROOT = "StuffContent";
export const LIST_CLASS = "ListContent";
const MOST_CLASSES = 200;

const UNSCANNED = /(?:^|\/)(?:venv|env|virtualenv|results)\//;

export interface PythonClass extends Definition {
  readonly module: PythonModule;
  /** The runtime loads its file when it looks for classes. */
  readonly isLoaded: boolean;
}

const indexes = new WeakMap<MethodTree, Map<string, PythonClass>>();

export function pythonModulesOf(tree: MethodTree): PythonModule[] {
  return [...tree.names]
    .filter((name) => name.endsWith(".py"))
    .flatMap((name) => tree.read(name) ?? [])
    .map(pythonModule);
}

/** @quirk python-class-scan: Classes are sought only in files where one names StructuredContent as its base. */
export function classModulesOf(tree: MethodTree): PythonModule[] {
  return pythonModulesOf(tree).filter(isClassModule);
}

export const isClassModule = (module: PythonModule): boolean =>
  !UNSCANNED.test(module.file.name) &&
  [...module.classes.values()].some(({ node }) => basesOf(node, module).includes(BASE));

export const basesOf = (node: SyntaxNode, { textOf }: PythonModule): string[] =>
  childrenOf(node.getChild("ArgList")).map((base) => plainAnnotation(textOf(base)));

export function classesOf(tree: MethodTree): ReadonlyMap<string, PythonClass> {
  let index = indexes.get(tree);
  if (!index) {
    // @quirk loaded-class-wins: Of two classes of one name, only the one in a file of structure classes counts.
    const modules = [...pythonModulesOf(tree), ...classModulesOf(tree)];
    const loaded = new Set(classModulesOf(tree));
    index = new Map(
      modules.flatMap((module) =>
        [...module.classes].map(([name, found]) => [name, { ...found, module, isLoaded: loaded.has(module) }] as const),
      ),
    );
    indexes.set(tree, index);
  }
  return index;
}

/** Reads one class and those that it extends or holds. What it cannot follow takes any value. */
class ClassReader {
  private readonly reading = new Set<string>();
  private budget = MOST_CLASSES;

  constructor(private readonly tree: MethodTree) {}

  /** `isContent` says whether it derives from the runtime's classes. */
  read(name: string): (ClassStructure["structure"] & { isContent: boolean }) | undefined {
    const native = NATIVE_CLASSES.get(name);
    const known = {
      parent: native,
      native: native?.native,
      fields: new Map(native?.fields),
      broken: false,
      className: name,
    };
    if (native || name === BASE) return { ...known, isContent: true };
    const found = classesOf(this.tree).get(name);
    if (!found || this.reading.has(name) || this.reading.size > LIMITS.nesting || --this.budget < 0) return undefined;

    this.reading.add(name);
    const { module, node } = found;
    const bases = basesOf(node, module).flatMap((base) => this.read(base) ?? []);
    const fields = new Map(bases.flatMap((base) => [...base.fields]));
    for (const statement of node.getChild("Body")?.getChildren("AssignStatement") ?? []) {
      const field = this.field(statement, module);
      if (field) fields.set(field.name, field);
    }
    this.reading.delete(name);
    const { parent, native: code } = bases.find((base) => base.parent) ?? known;
    const baseClasses = bases.flatMap((base) => [base.className ?? "", ...(base.baseClasses ?? [])]);
    return { ...known, parent, native: code, fields, baseClasses, isContent: bases.some((base) => base.isContent) };
  }

  private field(statement: SyntaxNode, { textOf }: PythonModule): Field | undefined {
    const name = textOf(statement.firstChild);
    const annotation = textOf(statement.getChild("TypeDef"));
    if (!annotation || name.startsWith("_") || annotation.includes("ClassVar")) return undefined;
    const value = statement.getChild("AssignOp")?.nextSibling;
    const isFieldCall = value?.name === "CallExpression" && plainAnnotation(textOf(value.firstChild)) === "Field";
    const words = isFieldCall ? childrenOf(value.getChild("ArgList")).map(textOf) : [];
    const argument = (key: string) => words.find((_, at) => words[at - 2] === key && words[at - 1] === "=");
    const positional = words[2] === "=" || words[1] === ")" ? undefined : words[1];
    const fallback = isFieldCall
      ? (argument("default") ?? argument("default_factory") ?? positional)
      : value && textOf(value);
    const description = argument("description")?.replace(/^["']+|["']+$/g, "") ?? name;
    return { name, description, type: this.type(annotation, 0), required: !fallback || fallback === "..." };
  }

  private type(annotation: string, depth: number): ValueType {
    const literal = /^:\s*(?:Optional\[)?(?:typing\.)?Literal\[([^\]]*)/.exec(annotation)?.[1];
    const choices = [...(literal?.matchAll(/"([^"]*)"|'([^']*)'/g) ?? [])].map((match) => match[1] ?? match[2] ?? "");
    if (choices.length > 0) return { kind: "choices", choices };
    const text = plainAnnotation(annotation).replace(/\|None$|^None\|/, "");
    const [, outer = text, inner = ""] = (depth < 8 && /^(\w+)\[(.*)\]$/.exec(text)) || [];
    if (outer === "Optional") return this.type(inner, depth + 1);
    if (/^list$/i.test(outer)) return { kind: "list", item: this.type(inner, depth + 1) };
    if (/^dict$/i.test(outer))
      return { kind: "dict", value: this.type(inner.slice(inner.indexOf(",") + 1), depth + 1) };
    const native = NATIVE_CLASSES.get(outer);
    if (native) return { kind: "concept", concept: native };
    const held = PLAIN_TYPES.has(outer) ? undefined : this.read(outer);
    if (!held?.fields.size) return PLAIN_TYPES.get(outer) ?? { kind: "any" };
    return {
      kind: "concept",
      concept: { ...held, ref: outer, domain: "", code: outer, description: outer, place: undefined },
    };
  }
}

/**
 * The structure that a Python class gives a concept.
 * @quirk runtime-classes: The reference lets `structure` name one of the method's classes, or one of its own.
 */
export function classStructure(name: string, tree: MethodTree): ClassStructure | undefined {
  // The root class has no fields either, but a method's classes are found only when they extend the other.
  const structure = new ClassReader(tree).read(name === ROOT ? BASE : name);
  if (!structure?.isContent) return undefined;
  const own = NATIVE_CLASSES.has(name) ? undefined : classesOf(tree).get(name);
  if (!own) return { structure: { ...structure, className: name } };
  // @quirk native-subclasses-unfound: A class that extends a native's is not found, unless that is a page's.
  if (!own.isLoaded || (structure.native && structure.native !== "Page")) return undefined;
  return {
    structure,
    unchecked: "its validators, defaults, bounds, aliases and unions, and what it takes from other packages",
  };
}
