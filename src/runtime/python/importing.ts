import { posix } from "node:path";
import type { ImportFault } from "../diagnostics/catalogue/python.js";
import type { MethodTree } from "../documents/sources.js";
import { LIMITS } from "../limits.js";
import { nearestNames } from "../text/suggest.js";
import { hasName, isAbsentModule, isAlwaysThere, isBuiltin, knownImportLine, libraryNames } from "./known.js";
import { type PythonModule, pythonModule } from "./module.js";
import { requirementsOf } from "./requirements.js";
import { type Import, type ImportedName, type Step, stepsOf } from "./steps.js";

/** What a top-level name stands for. */
export type Binding =
  | { readonly kind: "class"; readonly name: string; readonly scope: ModuleScope }
  /** From outside the method, under the name that it has there. */
  | { readonly kind: "foreign"; readonly name: string }
  | { readonly kind: "module" | "other" };

export interface ModuleScope {
  readonly module: PythonModule;
  readonly names: Map<string, Binding>;
  /** Names may come from where we cannot see, as from a star import. */
  isOpen: boolean;
  /** False while it is still being imported. */
  isDone: boolean;
}

export interface FoundFault extends ImportFault {
  readonly module: PythonModule;
  readonly at: number;
}

/** The runtime imports a function's module by its dotted path from the method's root, and a class's file on its own. */
export type Loading = "function" | "class";

const OTHER: Binding = { kind: "other" };
const BINDS_UNSEEN = /\b(?:globals|exec|vars)\(|^\s*global\s|^def __getattr__\b/m;
const GENERATED = "structures";

const bindsName = (step: Step, name: string): boolean =>
  step.kind === "bind"
    ? step.name === name
    : step.kind === "import" && (step.alias === name || !!step.names?.some(({ alias }) => alias === name));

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
    const scope: ModuleScope = { module, names: new Map(), isOpen, isDone: false };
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
    if (binder) this.faults.push({ module, at, name, fault: binder.certainty === "never" ? "type_only" : "early" });
    else this.faults.push({ module, at, name, fault: "unbound", line: this.lineFor(name, module) });
  }

  private take(step: Step, scope: ModuleScope): void {
    if (step.certainty === "never") return;
    const before = this.faults.length;
    if (step.kind === "import") this.takeImport(step, scope);
    else if (step.kind === "stop") this.faults.push({ module: scope.module, at: step.at, fault: "stops" });
    else if (step.kind === "bind")
      scope.names.set(step.name, step.by === "class" ? { kind: "class", name: step.name, scope } : OTHER);
    else if (step.certainty === "sure") this.need(step.name, step.at, scope);
    if (step.certainty === "maybe") this.faults.length = before;
  }

  private takeImport(step: Import & Step, scope: ModuleScope): void {
    const { module } = scope;
    const folders = module.file.name.split("/").slice(0, -1);
    const segments = step.module.split(".").filter(Boolean);
    const base = step.level > 0 ? folders.slice(0, Math.max(0, folders.length - step.level + 1)) : [];
    const path = step.level > 0 ? [...base, ...segments].join("/") : this.root + segments.join("/");
    const names = step.names ?? [];
    const isOwn = step.level > 0 || this.isOwn(segments[0] ?? "");
    const fail = (fault: ImportFault["fault"], from: string | undefined): void => {
      const list = names.map(({ name }) => name).join(", ");
      const line =
        from === undefined ? undefined : step.names && from ? `from ${from} import ${list}` : `import ${from || list}`;
      this.faults.push({ module, at: step.at, fault, name: ".".repeat(step.level) + step.module, line });
    };

    if (
      step.module === "__future__" &&
      /^\s*(?:import|from (?!__future__)\S+ import) /m.test(module.file.text.slice(0, step.at))
    )
      fail("late_future", undefined);
    if (step.level > 0 && (this.loading === "class" || base.length === 0)) fail("relative", this.dottedName(path));
    else if (isOwn && this.exists(path)) {
      this.takeOwn(step, path, scope);
      return;
    } else if (isOwn) fail("no_module", this.likelyModule(step));
    else if (isAlwaysThere(segments[0] ?? "")) this.checkForeign(step, module);
    else {
      const meant = this.isRequired(segments[0] ?? "") ? undefined : this.likelyModule(step);
      if (meant !== undefined) fail(this.loading === "class" ? "not_beside" : "no_module", meant);
      else if (step.module === GENERATED) fail("not_generated", undefined);
      else if (step.certainty === "sure") this.unknown.add(segments[0] ?? "");
    }

    if (step.alias) scope.names.set(step.alias, { kind: "module" });
    for (const { name, alias } of names) {
      const starred = name === "*" ? libraryNames(step.module) : undefined;
      if (name === "*" && !starred) scope.isOpen = true;
      for (const one of starred ?? [name]) scope.names.set(starred ? one : alias, { kind: "foreign", name: one });
    }
  }

  private takeOwn(step: Import & Step, path: string, scope: ModuleScope): void {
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

  private checkForeign({ module: from, names, at: start }: Import & Step, module: PythonModule): void {
    if (isAbsentModule(from) && (!names || names[0]?.name === "*"))
      this.faults.push({ module, at: start, name: from, fault: "no_module" });
    else if (!names && from.startsWith("pipelex.")) this.unknown.add(from);
    for (const { name, at } of names?.filter((one) => one.name !== "*") ?? []) {
      const has = hasName(from, name);
      if (has === undefined && from.startsWith("pipelex")) this.unknown.add(`${from}.${name}`);
      if (has !== false) continue;
      const line = knownImportLine(name);
      const suggestions = line ? [] : nearestNames(name, libraryNames(from) ?? []);
      this.faults.push({ module, at, name, from, line, suggestions, fault: "no_name" });
    }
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
