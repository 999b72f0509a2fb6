import type { TomlPath } from "../../schemas/toml.js";
import type { SourceFile, Span } from "./source.js";

/** Where a fault is. It becomes a line and a column only when it is reported, so valid files are parsed once. */
export interface Place {
  readonly file: SourceFile;
  /** A path that the file lacks stands for the nearest one above it that the file has. */
  readonly path: TomlPath;
  /** Points at the key and not at its value. */
  readonly onKey?: boolean;
  /** A range inside the string at `path`, counted in the decoded string. */
  readonly span?: Span;
  /** For text that is not parsed: a line and a column, both from 1. */
  readonly position?: { readonly line: number; readonly column: number };
}

export function within(place: Place, ...path: TomlPath): Place {
  return { file: place.file, path: [...place.path, ...path] };
}

export function keyWithin(place: Place, ...path: TomlPath): Place {
  return { file: place.file, path: [...place.path, ...path], onKey: true };
}
