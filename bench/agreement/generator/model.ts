// The generator keeps its own idea of the language: one borrowed from src/ would share the mistakes that it is to find.

export type Toml = string | number | boolean | Date | Toml[] | Table;
export interface Table {
  [key: string]: Toml;
}

export function isTable(value: Toml | undefined): value is Table {
  return typeof value === "object" && !Array.isArray(value) && !(value instanceof Date);
}

export type Scalar = "text" | "integer" | "number" | "boolean" | "date" | "datetime" | "time";

export interface Field {
  readonly name: string;
  readonly holds: Scalar | "dict" | "untyped" | Concept;
  readonly isList: boolean;
  readonly presence: "required" | "default" | "optional";
  readonly choices?: readonly string[];
}

export interface Concept {
  readonly domain: string;
  readonly code: string;
  /** The native that it is or refines; undefined for a structured concept. */
  readonly native: string | undefined;
  readonly fields: readonly Field[];
  readonly parent?: Concept;
}

export type Count = "one" | "list" | number;

export interface Flow {
  readonly concept: Concept;
  readonly count: Count;
  readonly mayBeAbsent: boolean;
}

/** A name in the working memory. */
export interface Value extends Flow {
  readonly name: string;
}

export type Marker = "" | "?" | "!";

/** A value as one pipe declares it. */
export interface Input {
  readonly value: Value;
  readonly concept: Concept;
  readonly marker: Marker;
}

/** What the caller needs of a pipe that is to be made. */
export interface Request {
  readonly domain: string;
  readonly visible: readonly Value[];
  readonly depth: number;
  /** A value that the pipe must read. */
  readonly reads?: Value | undefined;
  /** Its output must not be a list. */
  readonly single?: boolean | undefined;
}

/** A pipe before it has a code. */
export interface Body {
  /** Undefined for a signature. */
  readonly type: string | undefined;
  readonly inputs: readonly Input[];
  readonly output: Flow;
  readonly keys: Table;
  /** The name under which a sequence leaves its output, whatever its caller asks for. */
  readonly storesAs?: string | undefined;
  /** What it leaves in its caller's memory beside its output. */
  readonly leaves?: readonly Value[];
}

export interface Pipe extends Body {
  readonly domain: string;
  readonly code: string;
}

export const single = (concept: Concept): Flow => ({ concept, count: "one", mayBeAbsent: false });

/** What a caller gets: an absent value in a plain input skips the pipe. */
export function resultOf({ inputs, output }: Body): Flow {
  const skipped = inputs.some(({ value, marker }) => value.mayBeAbsent && marker === "");
  return { ...output, mayBeAbsent: output.mayBeAbsent || skipped };
}
