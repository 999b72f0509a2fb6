import type { Dependency, PackageIdentity } from "../../schemas/manifest.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Place } from "../text/place.js";
import type { SourceFile } from "../text/source.js";

export interface ExportedPipe {
  readonly domain: string;
  readonly code: string;
  readonly place: Place;
}

/** What the language needs of a well-formed `METHODS.toml`. */
export interface Manifest {
  readonly file: SourceFile;
  readonly identity: PackageIdentity;
  /** By alias. */
  readonly dependencies: ReadonlyMap<string, Dependency>;
  readonly exports: readonly ExportedPipe[];
}

/** The files of one method, from a folder or from inline text. */
export interface MethodTree {
  /** Absolute. Undefined for inline text. */
  readonly root: string | undefined;
  readonly bundles: readonly SourceFile[];
  /** Undefined where there is none, or where it is broken, which is then among the diagnostics. */
  readonly manifest: Manifest | undefined;
  /** The name of every file in the tree. */
  readonly names: ReadonlySet<string>;
  /** The text of a file of the tree, such as a Python module. */
  read(name: string): SourceFile | undefined;
  /** The package that `package->domain.code` names from this tree. The same package gives the same object. */
  dependency(packageName: string): MethodTree | undefined;
  /** The full names of the packages in a `.mthds/methods/` in reach that have this address. */
  copiesAt(address: string): string[];
  /** What was wrong or odd in the files themselves: encodings, links, the manifest. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface MethodSources {
  readonly tree: MethodTree;
  /** The bundle that the caller named, if not a folder. One of `tree.bundles`. */
  readonly entry: SourceFile | undefined;
  /** The folder that the caller named, or that holds the bundle. Undefined for inline text. */
  readonly home?: string | undefined;
  /** From `library_dirs`, else `PIPELEXPATH`. They share the method's namespace, and repeat none of its files. */
  readonly libraries: readonly MethodTree[];
  /** The `*.test.toml` beside the method, and in its `tests` folder. Each call gives the same objects. */
  readonly testFiles?: (() => readonly SourceFile[]) | undefined;
  /** The `inputs.json` or `inputs.toml` that came with the method. */
  inputsFile(): SourceFile | undefined;
  /** Where a bundle was named alone, the other bundles of its folder, which are no part of the method. */
  readonly siblings?: (() => readonly SourceFile[]) | undefined;
}
