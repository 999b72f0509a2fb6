import type { FieldType } from "../../schemas/concept.js";
import type { Multiplicity, Presence } from "../../schemas/names.js";
import type { NativeCode } from "../../schemas/natives.js";
import type { Place } from "../text/place.js";
import type { Data } from "./data.js";

export type ValueType =
  | { readonly kind: Exclude<FieldType, "list" | "dict" | "concept"> | "any" }
  /** `mistyped`: the field declares a type other than text beside its choices. */
  | { readonly kind: "choices"; readonly choices: readonly string[]; readonly mistyped?: boolean }
  | { readonly kind: "list"; readonly item: ValueType }
  | { readonly kind: "dict"; readonly value: ValueType }
  | { readonly kind: "concept"; readonly concept: Concept };

export interface Field {
  readonly name: string;
  readonly description: string;
  readonly type: ValueType;
  readonly required: boolean;
  readonly defaultValue?: Data | undefined;
}

export interface Concept {
  /** `native.Text`, `legal.Clause`, or `package->legal.Clause` for a dependency's. */
  readonly ref: string;
  readonly domain: string;
  readonly code: string;
  readonly description: string;
  readonly parent: Concept | undefined;
  /** The native that it is or refines. `Text` where it has only a description; undefined where it has a structure. */
  readonly native: NativeCode | undefined;
  /** Its own or its parent's. Concepts never hold each other in a cycle. */
  readonly fields: ReadonlyMap<string, Field>;
  /** The Python class that gives its structure, if one does. */
  readonly className?: string | undefined;
  /** It could not be resolved or built, which is reported already. It fits everywhere, so that one slip is one error. */
  readonly broken: boolean;
  /** Undefined for a native. */
  readonly place: Place | undefined;
}

/** A concept with its count: what a pipe takes or gives. */
export interface Flow {
  readonly concept: Concept;
  readonly multiplicity: Multiplicity;
}

export interface Slot extends Flow {
  readonly presence: Presence;
  /** The string that declares it. */
  readonly place: Place;
}
