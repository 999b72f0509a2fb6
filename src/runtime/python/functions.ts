import type { Flow } from "../concepts/concept.js";
import { classNameOf } from "../concepts/writing.js";
import type { FunctionFault } from "../diagnostics/catalogue/python.js";
import type { MethodTree } from "../documents/sources.js";
import { LIMITS } from "../limits.js";
import { basesOf, LIST_CLASS } from "./classes.js";
import { bindersOf, type FoundFault, Importer, type ModuleScope } from "./importing.js";
import { isAlwaysThere } from "./known.js";
import { type Definition, NAMES, plainAnnotation } from "./module.js";
import { parametersOf, type SyntaxNode } from "./nodes.js";

export interface FunctionCheck {
  readonly fault?: FunctionFault | undefined;
  /** Why its module would not import. */
  readonly imports: readonly FoundFault[];
  /** What it imports that we cannot vouch for. */
  readonly unknown: readonly string[];
}

/** The names of a class and of those that it extends, as they are called where they come from. */
function lineage(name: string, scope: ModuleScope, seen = new Set<unknown>()): string[] {
  const binding = scope.names.get(name);
  if (binding?.kind !== "class") return [binding?.kind === "foreign" ? binding.name : name];
  const { module } = binding.scope;
  const node = module.classes.get(binding.name)?.node;
  if (!node || seen.size > LIMITS.nesting || seen.size === seen.add(binding).size) return [binding.name];
  return [binding.name, ...basesOf(node, module).flatMap((base) => lineage(base, binding.scope, seen))];
}

function returnsOutput(annotation: string, scope: ModuleScope, { concept, multiplicity }: Flow): boolean {
  const [outer = "", item] = annotation.split(/[[\]]/);
  const isList = lineage(outer, scope).includes(LIST_CLASS);
  if (concept.broken || isList !== (multiplicity !== "single")) return concept.broken;
  const name = isList ? item : outer;
  if (name === undefined) return true;
  const classes = lineage(name, scope);
  const isOwn = scope.names.get(name)?.kind === "class";
  if (isOwn && !classes.slice(1).some((one) => one.endsWith("Content"))) return false;
  return classes.includes(classNameOf(concept));
}

function faultOf({ node, decorators }: Definition, scope: ModuleScope, output: Flow): FunctionFault | undefined {
  const { textOf } = scope.module;
  // @quirk runtime-marker-only: A `pipe_func` or a `WorkingMemory` of the method's own is not taken for the runtime's.
  const original = (text: string): string =>
    text.replace(/^\w+/, (name) => {
      const binding = scope.names.get(name);
      return binding?.kind === "foreign" ? binding.name : binding ? "" : name;
    });
  const annotation = (typeDef: SyntaxNode | null | undefined): string => plainAnnotation(textOf(typeDef));
  const isMarker = (decorator: string): boolean =>
    !/^pipelex\.\w+\(/.test(decorator) && /^pipe_func\((?:name=None)?\)$/.test(original(plainAnnotation(decorator)));
  if (!decorators.some(isMarker)) return "unmarked";

  const parameters = node.getChild("ParamList");
  const names = parametersOf(parameters).map(textOf);
  if (names.join() !== "working_memory" || original(annotation(parameters?.getChild("TypeDef"))) !== "WorkingMemory")
    return "parameters";

  const returned = annotation(node.getChild("TypeDef"));
  if (!/^\p{XIDC}+(?:\[\p{XIDC}+\])?$/u.test(returned)) return "no_return";
  return returnsOutput(returned, scope, output) ? undefined : "return_type";
}

/** @quirk function-annotations-resolved: The reference resolves a function's annotations, even those that Python defers. */
function needAnnotations({ node }: Definition, scope: ModuleScope, importer: Importer): void {
  for (const typeDef of [node.getChild("ParamList")?.getChild("TypeDef"), node.getChild("TypeDef")]) {
    for (const { 0: name, index } of scope.module.textOf(typeDef).matchAll(NAMES))
      importer.need(name, (typeDef?.from ?? 0) + index, scope);
  }
}

/** Checks a PipeFunc's function, and the modules that it needs, as far as their text shows. */
export function checkFunction(path: string, tree: MethodTree, output: Flow): FunctionCheck {
  const segments = path.split(".");
  const name = segments.pop() ?? "";
  const importer = new Importer(tree, "function");
  const outcome = (fault?: FunctionFault): FunctionCheck => ({
    fault,
    imports: importer.faults,
    unknown: [...importer.unknown],
  });
  const files = [".py", "/__init__.py"].filter((ending) => tree.names.has(segments.join("/") + ending));
  if (files.length > 1 || (files.length > 0 && importer.fileHiding(segments.join("/")))) return outcome("two_modules");
  const scope = files.length > 0 ? importer.importPath(segments.join("/")) : undefined;
  if (!scope) return outcome("no_module");
  const { module } = scope;
  if (module.error) return outcome();
  const definition = module.functions.get(name);
  if (!definition) return outcome("undefined");
  if (bindersOf(module, name).length > 1) return outcome("redefined");
  needAnnotations(definition, scope, importer);
  return outcome(faultOf(definition, scope, output));
}

/** For each top-level module of the method that would take the place of another, one of its files. */
export function shadowingFiles(tree: MethodTree): Map<string, string> {
  const files = [...tree.names].filter((name) => name.endsWith(".py"));
  const byModule = files.map((file) => [file.replace(/\/.*|\.py$/s, ""), file] as const);
  return new Map(byModule.filter(([module]) => isAlwaysThere(module)));
}
