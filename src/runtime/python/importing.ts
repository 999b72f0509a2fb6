import { posix } from "node:path";
import type { ImportFault } from "../diagnostics/catalogue/python.js";
import type { MethodTree } from "../documents/sources.js";
import { LIMITS } from "../limits.js";
import { nearestNames } from "../text/suggest.js";
import { isClassModule } from "./classes.js";
import { checkForeignImport, misuseOfModule, misuseOfName } from "./foreign.js";
import { isAlwaysThere, isBuiltin, knownImportLine, namesOf } from "./known.js";
import { type PythonModule, pythonModule } from "./module.js";
import { requirementsOf } from "./requirements.js";
import { type Import, type ImportedName, type Read, type Step, stepsOf } from "./steps.js";

/** What a top-level name stands for. */
export type Binding =
  | { readonly kind: "class"; readonly name: string; readonly scope: ModuleScope }
  /** From outside the method, under the name that it has there. */
  | { readonly kind: "foreign"; readonly name: string; readonly from?: string }
  /** Only a module from outside the method has a `name`. */
  | { readonly kind: "module"; readonly name?: string }
  | { readonly kind: "other" };

export interface ModuleScope {
  readonly module: PythonModule;
  readonly names: Map<string, Binding>;
  /** Names may come from where we cannot see, as from a star import. */
  isOpen: boolean;
  /** False while it is still being imported. */
  isDone: boolean;
  /** What is sure to fail in the latest `try`. If anything is, its `except` runs. */
  caught: FoundFault[];
}

export interface FoundFault extends ImportFault {
  readonly module: PythonModule;
  readonly at: number;
}

/** @quirk function-import-root: A function's module is imported by its dotted path from the method's top, which is no package. */
export type Loading = "function" | "class";

const OTHER: Binding = { kind: "other" };
const BINDS_UNSEEN = /\b(?:globals|exec|vars)\(|^\s*global\s|^def __getattr__\b/m;
const GENERATED = "structures";

const bindsName = (step: Step, name: string): boolean =>
  step.kind === "bind"
    ? step.name === name
    : step.kind === "import" && (step.alias === name || !!step.names?.some(({ alias }) => alias === name));

const IN_OTHER_LANGUAGES: ReadonlyMap<string, string> = new Map([
  ["true", "True"],
  ["false", "False"],
  ["null", "None"],
]);

/** An import of the same names from another module, which binds what the given one would. */
function importLine({ names, alias, module }: Import, from: string): string {
  if (!names) return alias === from || module.includes(".") ? `import ${from}` : `import ${from} as ${alias}`;
  const list = names.map((one) => (one.alias === one.name ? one.name : `${one.name} as ${one.alias}`)).join(", ");
  return from ? `from ${from} import ${list}` : `import ${list}`;
}

const isFuture = (step: Step): boolean => step.kind === "import" && step.module === "__future__";

/** No import of another file of the method suits both ways, except in the top folder. */
const isLoadedBothWays = (module: PythonModule): boolean =>
  isClassModule(module) &&
  [...module.functions.values()].some(({ decorators }) => decorators.some((one) => one.includes("pipe_func(")));

/** The steps that give a name its value. */
export const bindersOf = (module: PythonModule, name: string): Step[] =>
  stepsOf(module).filter((step) => bindsName(step, name));

/** Follows what importing a method's modules would do, without running them, and keeps each fault that is sure. */
export class Importer {
  readonly faults: FoundFault[] = [];
  /** What it imports that we cannot vouch for. */
  readonly unknown = new Set<string>();
  private readonly scopes = new Map<string, ModuleScope>();
  private depth = 0;

  /** `root` is the folder that absolute imports start from, with its final slash. */
  constructor(
    private readonly tree: MethodTree,
    private readonly loading: Loading,
    private readonly root = "",
  ) {}

  /** The file that stands in the way of a folder above `path`: Python prefers `a.py` to an `a/` with no `__init__.py`. */
  fileHiding(path: string): string | undefined {
    const folders = [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
    const { names } = this.tree;
    const hidden = folders.find(
      (folder) => folder.length >= this.root.length && names.has(`${folder}.py`) && !names.has(`${folder}/__init__.py`),
    );
    return hidden && `${hidden}.py`;
  }

  /** Imports the packages above a path, then its module. Undefined where it is a plain folder, or nothing. */
  importPath(path: string): ModuleScope | undefined {
    let scope: ModuleScope | undefined;
    let prefix = this.root;
    for (const segment of path.slice(this.root.length).split("/")) {
      const file = this.tree.read(`${prefix}${segment}/__init__.py`) ?? this.tree.read(`${prefix}${segment}.py`);
      scope = file && this.run(pythonModule(file));
      prefix += `${segment}/`;
    }
    return scope;
  }

  run(module: PythonModule): ModuleScope {
    const started = this.scopes.get(module.file.name);
    if (started) return started;
    const isOpen = !module.isReadable || this.depth > LIMITS.nesting || BINDS_UNSEEN.test(module.file.text);
    const scope: ModuleScope = { module, names: new Map(), isOpen, isDone: false, caught: [] };
    this.scopes.set(module.file.name, scope);
    if (module.isNewer) this.unknown.add("Python 3.12");
    if (module.uncompiledAt !== undefined) this.faults.push({ module, at: module.uncompiledAt, fault: "uncompiled" });
    if (this.depth++ <= LIMITS.nesting) for (const step of stepsOf(module)) this.take(step, scope);
    this.depth--;
    scope.isDone = true;
    return scope;
  }

  /** Keeps a fault for a name that the module lacks by now, once. */
  need(name: string, at: number, scope: ModuleScope): void {
    if (scope.isOpen || scope.names.has(name) || isBuiltin(name)) return;
    scope.names.set(name, { kind: "foreign", name });
    const { module } = scope;
    const [binder] = bindersOf(module, name);
    const fault = !binder ? "unbound" : binder.certainty === "never" ? "type_only" : "early";
    const line = fault === "early" ? undefined : this.lineFor(name, module);
    const near = binder || line ? [] : nearestNames(name, scope.names.keys());
    const constant = IN_OTHER_LANGUAGES.get(name);
    this.faults.push({ module, at, name, fault, line, suggestions: constant ? [constant] : near });
  }

  private take(step: Step, scope: ModuleScope): void {
    const { certainty, at } = step;
    if (certainty === "never") return;
    const isSure = certainty === "sure" || (certainty === "fallback" && scope.caught.length > 0);
    const before = this.faults.length;
    if (step.kind === "import") this.takeImport(step, scope, isSure);
    else if (step.kind === "try") scope.caught = [];
    else if (step.kind === "fault" && certainty === "fallback") this.faults.push(...scope.caught);
    else if (step.kind === "fault") this.faults.push({ module: scope.module, at, fault: step.fault });
    else if (step.kind === "bind")
      scope.names.set(step.name, step.by === "class" ? { kind: "class", name: step.name, scope } : OTHER);
    else if (isSure) this.takeRead(step, scope);
    if (certainty === "tried") scope.caught.push(...this.faults.slice(before));
    if (!isSure) this.faults.length = before;
  }

  private takeRead(read: Read & Step, scope: ModuleScope): void {
    const binding = scope.names.get(read.name);
    if (!binding) this.need(read.name, read.at, scope);
    if (!binding && read.name === "any" && read.isInUnion)
      this.faults.push({ module: scope.module, at: read.at, name: read.name, fault: "not_a_type" });
    const fault =
      binding?.kind === "module"
        ? misuseOfModule(read, binding.name)
        : binding?.kind === "foreign" && misuseOfName(read, binding.from, binding.name);
    // Where a name is bound twice, as in the two branches of an `if`, we cannot tell which it stands for.
    if (fault && !scope.isOpen && bindersOf(scope.module, read.name).length <= 1)
      this.faults.push({ ...fault, module: scope.module, at: read.at });
  }

  private takeImport(step: Import & Step, scope: ModuleScope, isSure: boolean): void {
    const { module } = scope;
    const folders = module.file.name.split("/").slice(0, -1);
    const segments = step.module.split(".").filter(Boolean);
    const base = step.level > 0 ? folders.slice(0, Math.max(0, folders.length - step.level + 1)) : [];
    const path = step.level > 0 ? [...base, ...segments].join("/") : this.root + segments.join("/");
    const names = step.names ?? [];
    const isOwn = step.level > 0 || this.isOwn(segments[0] ?? "");
    const fail = (fault: ImportFault["fault"], from: string | undefined): void => {
      const place = { module, at: step.at, name: ".".repeat(step.level) + step.module };
      if (from === undefined) this.faults.push({ ...place, fault });
      else if (folders.length > 0 && isLoadedBothWays(module)) {
        const bare = segments.length > 0 ? from.replace(/.*\./, "") : "";
        this.faults.push({ ...place, fault: "not_at_top", line: importLine(step, bare) });
      } else this.faults.push({ ...place, fault, line: importLine(step, from) });
    };

    if (isFuture(step) && stepsOf(module).some((other) => other.at < step.at && !isFuture(other)))
      fail("late_future", undefined);
    if (step.level > 0 && (this.loading === "class" || base.length === 0)) {
      const isThere = this.exists(path) || names.every(({ name }) => this.exists(posix.join(path, name)));
      fail("relative", isThere ? this.dottedName(path) : this.likelyModule(step));
    } else if (isOwn && this.exists(path)) {
      this.takeOwn(step, path, scope);
      return;
    } else if (isOwn) fail("no_module", this.likelyModule(step));
    else if (isAlwaysThere(segments[0] ?? "")) {
      const { faults, unknown } = checkForeignImport(step, step.at);
      this.faults.push(...faults.map((fault) => ({ ...fault, module })));
      for (const name of isSure ? unknown : []) this.unknown.add(name);
    } else {
      const meant = this.isRequired(segments[0] ?? "") ? undefined : this.likelyModule(step);
      if (meant !== undefined) fail(this.loading === "class" ? "not_beside" : "no_module", meant);
      else if (step.module === GENERATED) fail("not_generated", undefined);
      else if (isSure) this.unknown.add(segments[0] ?? "");
    }

    // `import a.b` binds `a`.
    const bound = step.alias === segments[0] ? step.alias : step.module;
    if (step.alias) scope.names.set(step.alias, { kind: "module", name: bound ?? step.module });
    for (const { name, alias } of names) {
      const starred = name === "*" ? namesOf(step.module) : undefined;
      if (name === "*" && !starred) scope.isOpen = true;
      for (const one of starred ?? [name])
        scope.names.set(starred ? one : alias, { kind: "foreign", name: one, from: step.module });
    }
  }

  private takeOwn(step: Import & Step, path: string, scope: ModuleScope): void {
    const hiding = this.fileHiding(path);
    if (hiding) this.faults.push({ module: scope.module, at: step.at, name: hiding, fault: "hidden" });
    const source = this.importPath(path);
    if (step.alias) scope.names.set(step.alias, { kind: "module" });
    for (const imported of step.names ?? []) {
      if (imported.name !== "*") scope.names.set(imported.alias, this.ownName(imported, path, source, scope.module));
      else {
        scope.isOpen ||= !!source?.isOpen;
        for (const [name, binding] of source?.names ?? []) scope.names.set(name, binding);
      }
    }
  }

  private ownName(
    { name, at }: ImportedName,
    path: string,
    source: ModuleScope | undefined,
    module: PythonModule,
  ): Binding {
    const found = source?.names.get(name);
    if (found) return found;
    if (this.exists(`${path}/${name}`)) {
      this.importPath(`${path}/${name}`);
      return { kind: "module" };
    }
    if (!source?.isOpen) {
      const isCircular = source && !source.isDone && bindersOf(source.module, name).length > 0;
      const [from, suggestions] = [this.dottedName(path), nearestNames(name, source?.names.keys() ?? [])];
      if (isCircular) this.faults.push({ module, at, name, from, fault: "circular" });
      else
        this.faults.push({ module, at, name, from, suggestions, fault: "no_name", line: this.lineFor(name, module) });
    }
    return { kind: "foreign", name };
  }

  private get files(): string[] {
    return [...this.tree.names].filter((name) => name.endsWith(".py"));
  }

  private exists(path: string): boolean {
    return this.tree.names.has(`${path}.py`) || this.files.some((name) => name.startsWith(`${path}/`));
  }

  /** A module that is loaded already wins over a file of its name. */
  private isOwn(name: string): boolean {
    return !isAlwaysThere(name) && this.exists(this.root + name);
  }

  private isRequired(name: string): boolean {
    return requirementsOf(this.tree).some((one) => one.name?.toLowerCase().replaceAll("-", "_") === name.toLowerCase());
  }

  /** How an absolute import names a path. Undefined where none reaches it. */
  private dottedName(path: string): string | undefined {
    const inside = `${path}/`.startsWith(this.root) ? path.slice(this.root.length) : undefined;
    return inside?.replace(/(?:\/__init__)?\.py$/, "").replaceAll("/", ".");
  }

  /** The method's own module that an import seems to mean: one of that name elsewhere, or a near name that has what it takes. */
  private likelyModule({ module, names }: Import): string | undefined {
    const wanted = module.split(".").at(-1) ?? "";
    const stemOf = (file: string): string => posix.basename(file, ".py");
    const near = nearestNames(wanted, this.files.map(stemOf));
    const offers = (file: string): boolean => !!names?.every(({ name }) => this.defines(file, name));
    const file =
      this.files.find((name) => stemOf(name) === wanted && (offers(name) || !module.includes("."))) ??
      this.files.find((name) => near.includes(stemOf(name)) && offers(name));
    return file && (this.dottedName(file) ?? stemOf(file));
  }

  private defines(name: string, member: string): boolean {
    const file = this.tree.read(name);
    return !!file && bindersOf(pythonModule(file), member).some(({ kind }) => kind === "bind");
  }

  private lineFor(name: string, user: PythonModule): string | undefined {
    const file = this.files.find((one) => one !== user.file.name && this.defines(one, name));
    const own = file && this.dottedName(file);
    return own ? `from ${own} import ${name}` : knownImportLine(name);
  }
}
