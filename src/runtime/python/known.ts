import names from "./known-names.json" with { type: "json" };

// The names are those that Python 3.11 and pipelex 0.92.2 took when each import was put to them.

function lazy<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(" "));

const tables = lazy(() => ({
  standard: setOf(names.standardModules),
  installed: setOf(names.runtimePackages),
  builtins: setOf(names.builtins),
  absent: names.absentModules.split(" "),
  exports: new Map(
    Object.entries({ ...names.libraries, ...names.runtimeModules }).map(([module, words]) => [module, setOf(words)]),
  ),
  runtimeNames: setOf(Object.values(names.runtimeModules).join(" ")),
}));

const HOMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    pipe_func: "pipelex.system.registries.func_registry",
    WorkingMemory: "pipelex.core.memory.working_memory",
    WorkingMemoryFactory: "pipelex.core.memory.working_memory_factory",
    Stuff: "pipelex.core.stuffs.stuff",
    DictStuff: "pipelex.core.stuffs.stuff",
    StuffFactory: "pipelex.core.stuffs.stuff_factory",
    PipeOutput: "pipelex.core.pipes.pipe_output",
    Pipelex: "pipelex.pipelex",
    pretty_print: "pipelex",
    log: "pipelex",
    UUID: "uuid",
    dataclass: "dataclasses",
  }),
);
const SUCCESSORS: ReadonlyMap<string, string> = new Map([
  ["PDFContent", "DocumentContent"],
  ["JsonContent", "JSONContent"],
]);

export const isBuiltin = (name: string): boolean => tables().builtins.has(name) || /^__\w+__$/.test(name);

/** A top-level module that is there wherever the runtime is: Python's own, or of a package that the runtime needs. */
export const isAlwaysThere = (name: string): boolean =>
  name === "__main__" || tables().standard.has(name) || tables().installed.has(name);

/** Every public name of a library that we know whole. */
export const libraryNames = (module: string): ReadonlySet<string> | undefined =>
  Object.hasOwn(names.libraries, module) ? tables().exports.get(module) : undefined;

function homeOf(name: string): string | undefined {
  const snake = name.replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
  if (tables().standard.has(name) && name !== "datetime" && name !== "time") return undefined;
  const candidates = [
    `pipelex.core.stuffs.${snake}`,
    "datetime",
    "typing",
    "enum",
    "pydantic",
    "collections",
    "decimal",
    "pathlib",
  ];
  return HOMES.get(name) ?? candidates.find((module) => tables().exports.get(module)?.has(name));
}

/** The line that imports a well-known name, or the name that took its place. */
export function knownImportLine(given: string): string | undefined {
  const name = SUCCESSORS.get(given) ?? given;
  const home = homeOf(name);
  if (home) return `from ${home} import ${name}`;
  return tables().standard.has(name) ? `import ${name}` : undefined;
}

export const isAbsentModule = (module: string): boolean =>
  tables().absent.some((absent) => module === absent || module.startsWith(`${absent}.`));

/** Whether a module from outside the method has a name. Undefined where we do not know. */
export function hasName(module: string, name: string): boolean | undefined {
  const { exports, runtimeNames } = tables();
  if (exports.get(module)?.has(name) || exports.has(`${module}.${name}`)) return true;
  if (libraryNames(module)) return name.startsWith("_") ? undefined : false;
  if (!/^pipelex(?:\.|$)/.test(module)) return undefined;
  const isPlaced = exports.has(module) ? runtimeNames.has(name) : name === "pipe_func" || name === "WorkingMemory";
  return isAbsentModule(module) || isPlaced || name.endsWith("Content") ? false : undefined;
}
