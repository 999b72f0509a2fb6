import type { PipeBlueprint, PipeKind, PipeTraits } from "../../schemas/pipe.js";
import type { WiredStep, Wiring } from "../../schemas/pipes/wiring.js";
import type { Concept, Slot } from "../concepts/concept.js";
import type { Bundle } from "../documents/model.js";
import type { MethodTree } from "../documents/sources.js";
import type { Template } from "../template/types.js";
import type { Place } from "../text/place.js";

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
  readonly step: WiredStep;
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
  readonly traits: PipeTraits;
  /** Undefined for all but a controller. */
  readonly wiring: Wiring | undefined;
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
