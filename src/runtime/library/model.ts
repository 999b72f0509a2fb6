import type { FieldType } from "../../schemas/concept.js";
import type { Multiplicity, Presence } from "../../schemas/names.js";
import type { NativeCode } from "../../schemas/natives.js";
import type { PipeBlueprint, PipeKind } from "../../schemas/pipe.js";
import type { Place } from "../diagnostics/diagnostic.js";
import type { Bundle } from "../documents/model.js";
import type { Template } from "../template/types.js";
import type { Data } from "../values/data.js";
import type { MethodTree } from "../workspace/sources.js";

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

export interface PipeTemplate {
  /** Its path in the pipe, as `prompt` or `construct.title.template`. */
  readonly key: string;
  readonly template: Template;
  readonly place: Place;
  /** How much text was put before the author's, as an `expression` gets `{{ `. */
  readonly offset: number;
  /** It is the domain's system prompt, and not the pipe's own. */
  readonly inherited: boolean;
}

/** One place where a controller names a pipe. */
export interface Call {
  readonly reference: string;
  /** Undefined where it does not resolve, which is reported already. */
  readonly target: Pipe | undefined;
  readonly place: Place;
}

export interface Pipe<Kind extends PipeKind = PipeKind> {
  /** `legal.summarize`, or `package->legal.summarize` for a dependency's. */
  readonly ref: string;
  readonly domain: string;
  readonly code: string;
  readonly bundle: Bundle;
  readonly tree: MethodTree;
  readonly place: Place;
  readonly blueprint: PipeBlueprint<Kind>;
  /** Only its inputs and output count: the rest has a fault, which is reported already. */
  readonly malformed: boolean;
  readonly inputs: ReadonlyMap<string, Slot>;
  readonly output: Slot;
  readonly templates: readonly PipeTemplate[];
  /** In the order written. */
  readonly calls: readonly Call[];
  /** The pipe that one of its own steps, branches or outcomes names. */
  callee(reference: string): Pipe | undefined;
}

export function isPipeOf<Kind extends PipeKind>(pipe: Pipe, kind: Kind): pipe is Pipe & Pipe<Kind> {
  return pipe.blueprint.type === kind;
}

/** Everything that a method declares or reaches, with its references resolved. */
export interface Library {
  /** Those that parsed, the libraries' and dependencies' included. */
  readonly bundles: readonly Bundle[];
  /** By `ref`. Declared ones only: the natives are in `natives.ts`. */
  readonly concepts: ReadonlyMap<string, Concept>;
  /** By `ref`. A pipe whose inputs and output cannot be read is left out. */
  readonly pipes: ReadonlyMap<string, Pipe>;
  readonly mainPipe: Pipe | undefined;
  /** The packages that its references reach. */
  readonly dependencies: readonly MethodTree[];
  /** The concept that a reference names from a domain of the method itself. Reports nothing. */
  concept(reference: string, domain: string): Concept | undefined;
}
