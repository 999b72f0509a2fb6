import type { TomlPath } from "../../schemas/toml.js";
import type { Span } from "../template/types.js";
import type { SourceFile } from "../workspace/sources.js";

/** Who can mend a fault: the caller, the operator, or neither. */
export type ErrorDomain = "input" | "config" | "runtime";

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

/** An entry of the catalogue. */
export interface Entry<Params> {
  /** From the standard's registry, where it has one for the fault. */
  readonly code: string;
  /** The name that agents branch on. */
  readonly errorType: string;
  /** `input` unless given. */
  readonly domain?: ErrorDomain;
  /** One sentence for the page of error codes. */
  readonly summary: string;
  message(params: Params): string;
  hint(params: Params): string;
}

/** Two parameters mean the same in every entry. */
interface SharedParams {
  /** Near names, best first. The report adds "Did you mean …?" to the hint. */
  readonly suggestions?: readonly string[];
  /** The other place of a clash. */
  readonly other?: Place;
}

export interface Diagnostic<Params = unknown> {
  readonly kind: DiagnosticKind<Params>;
  readonly params: Params & SharedParams;
  readonly place: Place;
}

export interface DiagnosticKind<Params> extends Entry<Params> {
  readonly severity: "error" | "warning";
  at(place: Place, params: Params & SharedParams): Diagnostic<Params>;
  is(diagnostic: Diagnostic): diagnostic is Diagnostic<Params>;
}

function define<Params>(severity: "error" | "warning", entry: Entry<Params>): DiagnosticKind<Params> {
  const kind: DiagnosticKind<Params> = {
    ...entry,
    severity,
    at: (place, params) => ({ kind, params, place }),
    is: (diagnostic): diagnostic is Diagnostic<Params> => diagnostic.kind === kind,
  };
  return kind;
}

export const defineError = <Params = object>(entry: Entry<Params>): DiagnosticKind<Params> => define("error", entry);
export const defineWarning = <Params = object>(entry: Entry<Params>): DiagnosticKind<Params> =>
  define("warning", entry);

export const isError = (diagnostic: Diagnostic): boolean => diagnostic.kind.severity === "error";

export type Report = (diagnostic: Diagnostic) => void;
