import type { FieldType } from "../../schemas/concept.js";
import type { Multiplicity, Presence } from "../../schemas/names.js";
import type { NativeCode } from "../../schemas/natives.js";
import type { Place } from "../text/place.js";
import type { Data } from "./data.js";
import type { Facts } from "./facts/facts.js";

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
  readonly facts?: Facts | undefined;
  /** By choice, the words that a person reads in its place. */
  readonly labels?: ReadonlyMap<string, string> | undefined;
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
  /** The classes that its class extends, at any depth. */
  readonly baseClasses?: readonly string[] | undefined;
  /** Of a Number: its own, or its parent's. */
  readonly unit?: string | undefined;
  /** It could not be resolved or built, which is reported already. It fits everywhere, so that one slip is one error. */
  readonly broken: boolean;
  /** Undefined for a native. */
  readonly place: Place | undefined;
}

/** A concept with its count: what a pipe takes or gives. */
export interface Flow {
  readonly concept: Concept;
  readonly multiplicity: Multiplicity;
  /** Only an input has them. Those of a list are each item's. */
  readonly facts?: Facts | undefined;
}

export interface Slot extends Flow {
  readonly presence: Presence;
  /** An input's own, shown in place of its concept's. */
  readonly description?: string | undefined;
  /** The string that declares it. */
  readonly place: Place;
}
