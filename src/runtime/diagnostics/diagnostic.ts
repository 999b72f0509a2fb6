import type { Place } from "../text/place.js";

/** Who can mend a fault: the caller, the operator, or neither. */
export type ErrorDomain = "input" | "config" | "runtime";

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

/** These parameters mean the same in every entry. */
interface SharedParams {
  /** Near names, best first. The report adds "Did you mean …?" to the hint. */
  readonly suggestions?: readonly string[];
  /** The other place of a clash. */
  readonly other?: Place;
  /** Arguments of `run` that show the fault. */
  readonly example?: Readonly<Record<string, unknown>>;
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
