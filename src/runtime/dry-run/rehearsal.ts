import { isOpen } from "../concepts/compatibility.js";
import type { Slot } from "../concepts/concept.js";
import { firstOf, type Stuff } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { Pipe } from "../library/model.js";
import { execute, gatherInputs, skipped } from "./execute.js";
import { mockOutput } from "./operators/outputs.js";
import { type Frame, type Memory, type Outcome, type Request, type Run, RunFault } from "./run.js";

/** @quirk mock-input-size: The reference's mock of an `X[]` input has two items. */
export const MOCK_INPUT_ITEMS = 2;
/** A pipe is tried on this many different values, and after that only on new concepts and counts. */
const MOST_TRIALS = 8;
/**
 * @quirk random-mocks: The reference mocks booleans and choices at random, so a fault behind one fails now and then.
 */
const MOST_VARIANTS = 4;

/**
 * @quirk mocked-as-callee-declares: The reference mocks a parallel's or a condition's input as a callee declares it,
 * which matters where that is open.
 */
function mockedAs({ wiring, calls }: Pipe, name: string): Slot | undefined {
  if (wiring?.order !== "at_once" && wiring?.order !== "one_of") return undefined;
  const slots = calls.flatMap(({ target }) => target?.inputs.get(name) ?? []);
  return (wiring.order === "at_once" ? slots.slice(-1) : slots).find(isOpen);
}

/** Validation's dry run. It remembers each call, so that its cost is linear however often pipes call each other. */
class Rehearsal implements Run {
  readonly validating = true;
  readonly warn: Report;
  readonly fault: Report;
  private readonly outcomes = new Map<Pipe, Map<string, Outcome | RunFault>>();
  private readonly ids = new Map<object, number>();

  constructor(
    readonly mocks: Mocks,
    private readonly report: Report,
  ) {
    this.warn = report;
    this.fault = report;
  }

  note(): void {}

  start(pipe: Pipe): void {
    const memory = new Map(
      [...pipe.inputs].map(([name, slot]) => [name, this.mocks.stuff(mockedAs(pipe, name) ?? slot, MOCK_INPUT_ITEMS)]),
    );
    try {
      this.call(pipe, memory, {});
    } catch (error) {
      if (!(error instanceof RunFault)) throw error;
      this.report(error.diagnostic);
    }
  }

  call(pipe: Pipe, memory: Pick<Memory, "get">, request: Request): Outcome {
    const inputs = gatherInputs(pipe, memory, request);
    if (!inputs) return skipped(pipe, request);
    const frame = { pipe, inputs, request, run: this };
    if (pipe.malformed) return { output: mockOutput(frame) };
    const known = this.outcomes.get(pipe) ?? new Map<string, Outcome | RunFault>();
    this.outcomes.set(pipe, known);
    const count = `${request.nb_output} ${request.multiple_output}`;
    const keyBy = (part: (stuff: Stuff) => unknown): string =>
      [count, ...[...inputs].map(([name, stuff]) => `${name} ${part(stuff)}`)].join();
    let key = keyBy(({ content }) => this.idOf(content));
    if (!known.has(key) && known.size >= MOST_TRIALS) {
      key = keyBy(({ content }) =>
        Array.isArray(content)
          ? `${firstOf(content)?.concept.ref}${Array.isArray(content[0]) ? "[]" : ""}[${Math.min(content.length, MOST_TRIALS)}]`
          : content.concept.ref,
      );
    }
    const outcome = known.get(key) ?? this.attempt(frame);
    known.set(key, outcome);
    if (outcome instanceof RunFault) throw outcome;
    return outcome;
  }

  private attempt(frame: Frame): Outcome | RunFault {
    try {
      return execute(frame);
    } catch (error) {
      if (error instanceof RunFault) return error;
      throw error;
    }
  }

  private idOf(content: object): number {
    if (!this.ids.has(content)) this.ids.set(content, this.ids.size);
    return this.ids.get(content) ?? 0;
  }
}

/**
 * @quirk each-pipe-rehearsed: The reference validates by a dry run of each pipe alone, on mock inputs.
 * Callees come first.
 */
export function rehearse(pipes: readonly Pipe[], report: Report): void {
  let variants = 1;
  for (let variant = 0; variant < variants; variant++) {
    const rehearsal = new Rehearsal(new Mocks(variant), report);
    for (const pipe of pipes) rehearsal.start(pipe);
    variants = Math.min(MOST_VARIANTS, Math.max(variants, rehearsal.mocks.alternatives));
  }
}
