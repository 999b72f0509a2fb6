import { once } from "../text/once.js";
import names from "./known-names.json" with { type: "json" };
import libraries from "./library-names.json" with { type: "json" };

// What can be imported beside pipelex 0.92.2. `scripts/python-names.py` writes the standard library's part.

/** A module whose every public name we know. */
interface KnownModule {
  readonly names: ReadonlySet<string>;
  readonly inSomeVersions?: ReadonlySet<string>;
  /** Undefined where it may have submodules that we do not know. */
  readonly submodules: ReadonlySet<string> | undefined;
}

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(" ").filter(Boolean));

function knownModules(): Map<string, KnownModule> {
  const modules = new Map<string, KnownModule>([["pydantic", { names: setOf(names.pydantic), submodules: undefined }]]);
  for (const [module, row] of Object.entries(libraries)) {
    const [inSomeVersions, submodules] = [setOf(row.inSomeVersions), setOf(row.submodules)];
    modules.set(module, { names: setOf(row.names), inSomeVersions, submodules });
  }
  const folders = setOf(names.runtimeFolders);
  for (const [module, words] of Object.entries(names.runtimeModules))
    modules.set(module, { names: setOf(words), submodules: folders.has(module) ? undefined : new Set() });
  return modules;
}

const tables = once(() => ({
  standard: setOf(names.standardModules),
  installed: setOf(names.runtimePackages),
  distributions: setOf(names.runtimeDistributions),
  builtins: setOf(names.builtins),
  absent: setOf(names.absentModules),
  modules: knownModules(),
}));

/** The runtime's own names, which an import from anywhere else is taken to miss. */
const RUNTIME_HOMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    pipe_func: "pipelex.system.registries.func_registry",
    WorkingMemory: "pipelex.core.memory.working_memory",
    WorkingMemoryFactory: "pipelex.core.memory.working_memory_factory",
    Stuff: "pipelex.core.stuffs.stuff",
    DictStuff: "pipelex.core.stuffs.stuff",
    StuffFactory: "pipelex.core.stuffs.stuff_factory",
    PipeOutput: "pipelex.core.pipes.pipe_output",
  }),
);
/** Where any other name is sought, likeliest first. */
const HOMES = [
  "pipelex",
  "datetime",
  "typing",
  "enum",
  "pydantic",
  "collections",
  "decimal",
  "pathlib",
  "dataclasses",
  "abc",
  "functools",
  "uuid",
  "zoneinfo",
  "urllib.parse",
  "contextlib",
  "io",
  "pipelex.pipelex",
  "pipelex.base_exceptions",
];
const SUCCESSORS: ReadonlyMap<string, string> = new Map([
  ["PDFContent", "DocumentContent"],
  ["JsonContent", "JSONContent"],
  ["logger", "log"],
]);

export const isBuiltin = (name: string): boolean => tables().builtins.has(name) || /^__\w+__$/.test(name);

/** A top-level module that is there wherever the runtime is: Python's own, or of a package that the runtime needs. */
export const isAlwaysThere = (name: string): boolean =>
  name === "__main__" || tables().standard.has(name) || tables().installed.has(name);

/** A requirement that the runtime has too. Packages are named otherwise than their modules: `yaml` is in `pyyaml`. */
export const comesWithRuntime = (requirement: string): boolean =>
  tables().distributions.has(requirement.toLowerCase().replace(/[_.]/g, "-"));

export const isRuntimeModule = (module: string): boolean => /^pipelex(?:\.|$)/.test(module);

/** Every public name of a module that we know whole. */
export function namesOf(module: string): string[] | undefined {
  const known = tables().modules.get(module);
  return known && [...known.names, ...(known.inSomeVersions ?? [])];
}

function homeOf(name: string): string | undefined {
  const snake = name.replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
  if (tables().standard.has(name) && name !== "datetime" && name !== "time") return undefined;
  // A constant that a library happens to have, as `STRICT`, is more likely the author's own.
  if (/^(?!TYPE_CHECKING$|UTC$|UUID$)[A-Z_]+$/.test(name)) return undefined;
  const candidates = [`pipelex.core.stuffs.${snake}`, ...HOMES];
  return RUNTIME_HOMES.get(name) ?? candidates.find((module) => tables().modules.get(module)?.names.has(name));
}

/** The line that imports a well-known name, or the name that took its place, as `alias`. */
export function knownImportLine(given: string, alias = given): string | undefined {
  const name = SUCCESSORS.get(given) ?? given;
  const renamed = alias === name ? name : `${name} as ${alias}`;
  const home = homeOf(name);
  if (home) return `from ${home} import ${renamed}`;
  return tables().standard.has(name) ? `import ${renamed}` : undefined;
}

export function isAbsentModule(module: string): boolean {
  const [, parent, last = ""] = /^(.+)\.([^.]+)$/.exec(module) ?? [];
  if (parent === undefined) return false;
  const isMissing = !last.startsWith("_") && tables().modules.get(parent)?.submodules?.has(last) === false;
  return isMissing || tables().absent.has(module) || isAbsentModule(parent);
}

/** Whether a module from outside the method has a name. Undefined where we do not know. */
export function hasName(module: string, name: string): boolean | "in_some_versions" | undefined {
  const { modules } = tables();
  const known = modules.get(module);
  if (known?.names.has(name) || known?.submodules?.has(name) || modules.has(`${module}.${name}`)) return true;
  if (known?.inSomeVersions?.has(name)) return "in_some_versions";
  if (isAbsentModule(module) || isAbsentModule(`${module}.${name}`)) return false;
  if (name.startsWith("_")) return undefined;
  if (!isRuntimeModule(module)) return known ? false : undefined;
  // A name in lower case may be a submodule that we do not know.
  return RUNTIME_HOMES.has(name) || name.endsWith("Content") || (known && /^[A-Z]/.test(name)) ? false : undefined;
}
