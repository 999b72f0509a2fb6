import type { Stuff } from "../concepts/data.js";
import type { Mocks } from "../concepts/mocks.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Pipe, PipeTemplate } from "../library/model.js";
import type { Count } from "../library/steps.js";
import type { Watcher } from "../template/types.js";
import type { Place } from "../text/place.js";

/** A name that is known to have no value. */
export interface Absence {
  readonly absent: "not_provided" | "declared_absent" | "skipped";
}

export type Held = Stuff | Absence;
export type Memory = ReadonlyMap<string, Held>;

export const isStuff = (held: Held | undefined): held is Stuff => held !== undefined && !("absent" in held);

export interface Outcome {
  readonly output: Held;
  /** What else the pipe leaves in its caller's memory. */
  readonly stores?: Memory | undefined;
  /**
   * @quirk sequence-result-not-stored: The reference stores a sequence's inner results, and nothing under the `result`
   * of the step that calls it.
   */
  readonly unnamed?: boolean | undefined;
}

/** How one pipe is called. */
export interface Request extends Count {
  /** Where the caller names it. Undefined for the pipe that was asked for. */
  readonly place?: Place | undefined;
  readonly result?: string | undefined;
  /** Whether a caller, at any depth, has a value under this name. */
  readonly isStored?: ((name: string) => boolean) | undefined;
}

/** What a condition's expression gave, and where the run went. */
export interface Decision {
  readonly value: string;
  /** The key of `outcomes` that the value picked. Undefined for the default. */
  readonly key: string | undefined;
  /** The value was made up and picked no pipe, so the run did not follow it. */
  readonly isOverruled: boolean;
}

/** Stops the pipe at fault. */
export class RunFault {
  constructor(readonly diagnostic: Diagnostic) {}
}

/** What a pipe sees of the run that it is part of: a validation's, or one that a caller asked for. */
export interface Run {
  readonly mocks: Mocks;
  /** Validation tries every outcome of a condition, and holds to all that the reference does. */
  readonly validating: boolean;
  call(pipe: Pipe, memory: Pick<Memory, "get">, request: Request): Outcome;
  /** A fault that the rest of the pipe does not hang on. Validation goes on after it; any other run throws. */
  fault(diagnostic: Diagnostic): void;
  warn(diagnostic: Diagnostic): void;
  watcherOf?(template: PipeTemplate): Watcher;
  /** Tells of the pipe under way. */
  note(event: {
    readonly note?: string;
    readonly rendered?: [PipeTemplate, string];
    readonly modelCalls?: number;
    readonly decision?: Decision;
  }): void;
}

/** One pipe under way, with those of its inputs that are present. */
export interface Frame<Of extends Pipe = Pipe> {
  readonly pipe: Of;
  readonly inputs: ReadonlyMap<string, Stuff>;
  readonly request: Request;
  readonly run: Run;
}

export const anyMocked = (stuffs: Iterable<Stuff>): boolean => [...stuffs].some(({ mocked }) => mocked);
