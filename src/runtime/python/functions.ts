import type { Flow } from "../concepts/concept.js";
import type { FunctionFault } from "../diagnostics/catalogue/python.js";
import type { MethodTree } from "../documents/sources.js";
import { childrenOf, type Definition, type PythonModule, plainAnnotation, pythonModule } from "./module.js";

/** The standard library's modules that people also name files after. */
const STANDARD_MODULES = new Set(
  `abc array ast asyncio base64 calendar code collections copy csv datetime decimal email enum functools glob hashlib html
  http io json keyword locale logging math numbers operator os pathlib pickle platform profile queue random re secrets select
  signal site socket statistics string struct sys tempfile textwrap time token tokenize trace types typing urllib uuid
  warnings xml zipfile`.split(/\s+/),
);

function returnsOutput(annotation: string, { concept, multiplicity }: Flow): boolean {
  const [, list, item] = /^(ListContent)(?:\[(\w+)\])?$/.exec(annotation) ?? [];
  if (concept.broken || (list !== undefined) !== (multiplicity !== "single")) return concept.broken;
  const name = list ? item : annotation;
  if (name === undefined || name === concept.className) return true;
  return concept.domain === "native" ? name === `${concept.code}Content` : name.endsWith(`__${concept.code}`);
}

function faultOf({ node, decorators }: Definition, module: PythonModule, output: Flow): FunctionFault | undefined {
  const original = (text: string): string => text.replace(/\w+/g, (name) => module.imports.get(name) ?? name);
  const annotation = (typeDef: typeof node | null | undefined): string => plainAnnotation(module.textOf(typeDef));
  const marker = decorators.find((decorator) =>
    /^pipe_func\((?:name=None)?\)$/.test(original(plainAnnotation(decorator))),
  );
  if (!marker) return "unmarked";

  const parameters = childrenOf(node.getChild("ParamList"));
  const names = parameters.filter(({ name }) => name === "VariableName").map(module.textOf);
  const memory = parameters.find(({ name }) => name === "TypeDef");
  if (names.join() !== "working_memory" || original(annotation(memory)) !== "WorkingMemory") return "parameters";

  const returned = node.getChild("TypeDef");
  if (!/^\w+(?:\[\w+\])?$/.test(annotation(returned))) return "no_return";
  if (!returnsOutput(original(annotation(returned)), output)) return "return_type";

  const used =
    [marker.split("(", 1), module.textOf(memory), module.textOf(returned)].join(" ").match(/(?<![\w.])\w+/g) ?? [];
  const isKnown = (name: string): boolean => module.imports.has(name) || module.classes.has(name);
  return module.imports.has("*") || used.every(isKnown) ? undefined : "unimported";
}

/** Checks a PipeFunc's function as far as its text shows. With no fault, gives the packages that its module imports. */
export function checkFunction(path: string, tree: MethodTree, output: Flow): FunctionFault | { packages: string[] } {
  const segments = path.split(".");
  const name = segments.pop() ?? "";
  const [file, other] = [".py", "/__init__.py"].flatMap((ending) => tree.read(segments.join("/") + ending) ?? []);
  if (!file || other) return file ? "two_modules" : "no_module";
  if (STANDARD_MODULES.has(segments[0] ?? "")) return "shadows";
  const module = pythonModule(file);
  if (module.errorAt !== undefined) return { packages: [] };
  const definition = module.functions.get(name);
  const packages = [...module.packages].filter((imported) => imported !== "pipelex" && !STANDARD_MODULES.has(imported));
  return definition ? (faultOf(definition, module, output) ?? { packages }) : "undefined";
}
