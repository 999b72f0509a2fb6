import type { Concept } from "../concepts/concept.js";
import type { Json } from "../concepts/data.js";
import type { Facts } from "../concepts/facts/facts.js";

/** A type, in terms that every target has. */
export type Shape =
  | { readonly kind: "text" | "integer" | "number"; readonly facts?: Facts | undefined }
  | { readonly kind: "boolean" | "date" | "datetime" | "time" | "any" }
  | { readonly kind: "choices"; readonly choices: readonly string[] }
  | { readonly kind: "list"; readonly item: Shape; readonly count?: number | undefined }
  | { readonly kind: "dict"; readonly value: Shape }
  | { readonly kind: "nullable"; readonly value: Shape }
  | { readonly kind: "either"; readonly options: readonly Shape[] }
  | { readonly kind: "named"; readonly declaration: Declaration };

export interface Member {
  readonly name: string;
  /** With its unit and the labels of its choices. It may be empty. */
  readonly description: string;
  readonly shape: Shape;
  readonly isRequired: boolean;
  readonly fallback?: Json | undefined;
  readonly examples?: readonly Json[] | undefined;
}

interface Named {
  readonly name: string;
  readonly description: string;
  /** Undefined for a pipe's inputs and output. */
  readonly concept?: Concept | undefined;
}

export interface RecordDeclaration extends Named {
  readonly members: readonly Member[];
  /** A pipe's inputs, among which no other name is allowed. */
  readonly isInputs?: boolean;
  /** It is its concept as one field or input holds it, with that one's facts. */
  readonly isNarrowed?: boolean;
}

export interface AliasDeclaration extends Named {
  readonly shape: Shape;
}

export type Declaration = RecordDeclaration | AliasDeclaration;

/** What a target writes. Each declaration comes after those that it names. */
export interface TypeModule {
  /** The comment at its head. */
  readonly notice: string;
  readonly declarations: readonly Declaration[];
}

/** A time or a datetime may lack its offset, which the formats of JSON Schema and zod's `iso.time` do not allow for. */
export const TIME_PATTERN = String.raw`\d{2}:\d{2}(:\d{2}(\.\d+)?)?(Z|[+-]\d{2}(:?\d{2})?)?`;
