import type { ImportFault } from "../diagnostics/catalogue/python.js";
import type { MethodTree } from "../documents/sources.js";
import { basesOf, classesOf } from "./classes.js";
import { type FoundFault, Importer, type ModuleScope } from "./importing.js";
import { isBuiltin } from "./known.js";
import { NAMES, type PythonModule } from "./module.js";
import { childrenOf, parametersOf, type SyntaxNode } from "./nodes.js";

/** Values that are written for types, as `[str]`. */
const DISPLAYS = ["ArrayExpression", "DictionaryExpression", "TupleExpression"];
const REFUSED_VALIDATOR = /^@(?:(?:field_|model_|root_)?validator(?![\w(])|model_validator\(\s*\))/;

interface Word {
  readonly name: string;
  readonly at: number;
  /** Python leaves it as text when the class is made: it is quoted, or annotations are deferred. */
  readonly isDeferred: boolean;
}

/** The names in a field's annotation. The arguments of a call and of `Literal` are values, and left out. */
function wordsOf(node: SyntaxNode, module: PythonModule): Word[] {
  const text = module.textOf(node);
  if (node.name === "VariableName") return [{ name: text, at: node.from, isDeferred: module.defersAnnotations }];
  if (node.name === "String") {
    const outsideLiterals = text.replace(/(?<=Literal)\[[^\]]*/g, (values) => " ".repeat(values.length));
    const names = [...outsideLiterals.matchAll(NAMES)];
    return names.map(({ 0: name, index }) => ({ name, at: node.from + index, isDeferred: true }));
  }
  const children = childrenOf(node);
  if (node.name === "MemberExpression" && /^[\w.]*(?:Literal|Annotated)\[/.test(text))
    return children.slice(0, 1).flatMap((child) => wordsOf(child, module));
  return node.name === "ArgList" ? [] : children.flatMap((child) => wordsOf(child, module));
}

const assignmentsOf = (node: SyntaxNode): SyntaxNode[] => node.getChild("Body")?.getChildren("AssignStatement") ?? [];

function annotationWords(node: SyntaxNode, module: PythonModule): Word[] {
  return assignmentsOf(node).flatMap((statement) =>
    statement.getChildren("TypeDef").flatMap((typeDef) => wordsOf(typeDef, module)),
  );
}

/** A class of the method that extends nothing and has no decorator, for which pydantic has no schema. */
function isPlainClass(name: string, scope: ModuleScope): boolean {
  const binding = scope.names.get(name);
  const found = binding?.kind === "class" ? binding.scope.module.classes.get(binding.name) : undefined;
  return !!found && found.decorators.length === 0 && childrenOf(found.node.getChild("ArgList")).length <= 2;
}

/** What makes pydantic refuse one statement of a model's body. */
function fieldFault(statement: SyntaxNode, scope: ModuleScope): (ImportFault & { at: number }) | undefined {
  const { module } = scope;
  const [name, at] = [module.textOf(statement.firstChild), statement.from];
  const typeDef = statement.getChild("TypeDef");
  if (name.startsWith("_") || name === "model_config" || module.textOf(typeDef).includes("ClassVar")) return undefined;
  const value = module.textOf(statement.getChild("AssignOp")?.nextSibling);
  if (!typeDef)
    return /^(?:[-\d"'[{]|True|False|None|Field\()/.test(value) ? { fault: "unannotated", name, at } : undefined;

  const words = wordsOf(typeDef, module);
  const hidesItsType = value !== "" && words.some((word) => word.name === name);
  if (hidesItsType && !/^:\s*Optional\[/.test(module.textOf(typeDef))) return { fault: "hides_type", name, at };
  if (hidesItsType && value !== "None") return { fault: "hides_type", name, at };
  const odd = words.find(
    (word) =>
      word.name === "any" ||
      (scope.names.get(word.name)?.kind === "module" && module.file.text[word.at + word.name.length] !== ".") ||
      (isPlainClass(word.name, scope) && !module.file.text.includes("arbitrary_types_allowed")),
  );
  if (odd) return { fault: "not_a_type", name: odd.name, at: odd.at };
  const written = typeDef.lastChild;
  if (written && DISPLAYS.includes(written.name)) return { fault: "not_a_type", name: module.textOf(written), at };
  const list = value.startsWith("Field(") ? statement.getChild("CallExpression")?.getChild("ArgList") : undefined;
  const fault = list && fieldCallFault(list, module);
  return fault ? { fault, name, at } : undefined;
}

function fieldCallFault(list: SyntaxNode, { textOf }: PythonModule): ImportFault["fault"] | undefined {
  const starts = childrenOf(list)
    .filter(({ name }) => name !== "Comment")
    .filter(({ name }, index, all) => ["(", ","].includes(all[index - 1]?.name ?? "") && !/^[)*]/.test(name));
  const keywords = starts.filter(({ nextSibling }) => nextSibling?.name === "AssignOp").map(textOf);
  const unnamed = starts.filter(({ nextSibling }) => nextSibling?.name !== "AssignOp").map(textOf);
  if (keywords.includes("regex")) return "regex";
  if (keywords.includes("const") || keywords.includes("unique_items")) return "removed_keyword";
  const defaults = keywords.filter((word) => word === "default" || word === "default_factory");
  const given = unnamed.filter((text, index) => index > 0 || text !== "...");
  return unnamed.length > 1 || given.length + defaults.length > 1 ? "two_defaults" : undefined;
}

/** A validator in a form that pydantic 2 refuses. */
function misdeclaredValidators(node: SyntaxNode, { textOf }: PythonModule): (ImportFault & { at: number })[] {
  return (node.getChild("Body")?.getChildren("DecoratedStatement") ?? []).flatMap((statement) => {
    const [decorator, method] = [textOf(statement.firstChild), statement.lastChild];
    const takesSelf = textOf(parametersOf(method?.getChild("ParamList") ?? null)[0]) === "self";
    const isRefused = REFUSED_VALIDATOR.test(decorator) || (takesSelf && decorator.startsWith("@field_validator("));
    const name = textOf(method?.getChild("VariableName"));
    return isRefused ? [{ fault: "validator_form" as const, name, at: statement.from }] : [];
  });
}

function validatorFaults(node: SyntaxNode, module: PythonModule): (ImportFault & { at: number })[] {
  if (basesOf(node, module).some((base) => /^\w/.test(base) && base !== "StructuredContent")) return [];
  const fields = new Set(assignmentsOf(node).map(({ firstChild }) => module.textOf(firstChild)));
  const decorated = node.getChild("Body")?.getChildren("DecoratedStatement") ?? [];
  return decorated
    .flatMap((statement) => statement.getChildren("Decorator"))
    .filter((decorator) => /^@field_validator\((?!.*check_fields)/s.test(module.textOf(decorator)))
    .flatMap((decorator) => decorator.getChild("ArgList")?.getChildren("String") ?? [])
    .filter(({ prevSibling }) => prevSibling?.name !== "AssignOp")
    .map((text) => ({ fault: "no_field" as const, name: module.textOf(text).slice(1, -1), at: text.from }))
    .filter(({ name }) => name !== "*" && !fields.has(name));
}

export interface ClassModuleCheck {
  readonly faults: readonly FoundFault[];
  /** The faults that show only once one of the given classes is used. */
  readonly inUse: readonly FoundFault[];
  readonly unknown: readonly string[];
}

/** What would go wrong as the runtime loads a file of structure classes, of which concepts use those in `used`. */
export function checkClassModule(module: PythonModule, tree: MethodTree, used: ReadonlySet<string>): ClassModuleCheck {
  // @quirk python-class-imports: A file of classes is loaded on its own, with its own folder as the import root.
  const importer = new Importer(tree, "class", module.file.name.replace(/[^/]*$/, ""));
  const scope = importer.run(module);
  const models = [...module.classes].filter(([, { node }]) =>
    basesOf(node, module).some((base) => base === "StructuredContent" || base === "BaseModel"),
  );
  const faults = [...importer.faults];
  for (const [, { node }] of module.isReadable ? models : []) {
    const found = assignmentsOf(node).flatMap((statement) => fieldFault(statement, scope) ?? []);
    const validators = [...validatorFaults(node, module), ...misdeclaredValidators(node, module)];
    faults.push(...[...found, ...validators].map((fault) => ({ ...fault, module })));
  }

  importer.faults.length = 0;
  for (const [name, { node, decorators }] of module.classes) {
    if (!used.has(name)) continue;
    const words = annotationWords(node, module);
    const nested = node.getChild("Body")?.getChildren("ClassDefinition") ?? [];
    const locals = nested.map((inner) => module.textOf(inner.getChild("VariableName")));
    for (const word of words) if (!locals.includes(word.name)) importer.need(word.name, word.at, scope);
    if (decorators.some((decorator) => /^(?:dataclasses\.)?dataclass\b/.test(decorator)))
      importer.faults.push({ module, at: node.from, name, fault: "dataclass" });
  }
  return { faults, inUse: importer.faults, unknown: [...importer.unknown] };
}

/** The method's classes that one holds or extends, itself first, and the first that holds itself. It passes only through those `among`. */
export function classesWithin(
  name: string,
  tree: MethodTree,
  among?: ReadonlySet<string | undefined>,
): { names: Set<string>; cycle: string[] | undefined } {
  const classes = classesOf(tree);
  const names = new Set<string>();
  const trail: string[] = [];
  let cycle: string[] | undefined;
  const visit = (one: string): void => {
    const found = among?.has(one) === false ? undefined : classes.get(one);
    if (trail.includes(one)) cycle ??= [...trail.slice(trail.indexOf(one)), one];
    if (!found || trail.length > 200 || names.size === names.add(one).size) return;
    trail.push(one);
    for (const word of annotationWords(found.node, found.module)) visit(word.name);
    for (const base of basesOf(found.node, found.module)) if (base !== one) visit(base);
    trail.pop();
  };
  visit(name);
  return { names, cycle };
}

/** @quirk python-deferred-annotations: A class that a model fills cannot have an imported name in a deferred annotation. */
export function unresolvedForModels(name: string, tree: MethodTree): FoundFault[] {
  const classes = classesOf(tree);
  return [...classesWithin(name, tree).names].flatMap((one) => {
    const found = classes.get(one);
    if (!found) return [];
    const { module, node } = found;
    const word = annotationWords(node, module).find(
      (each) => each.isDeferred && !isBuiltin(each.name) && !classes.has(each.name) && !each.name.endsWith("Content"),
    );
    return word ? [{ module, at: word.at, name: word.name, fault: "deferred" as const }] : [];
  });
}
