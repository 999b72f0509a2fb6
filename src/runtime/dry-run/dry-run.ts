import type { TraceStep } from "../../schemas/results.js";
import { holdsMoreThan, type Stuff, toJson } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import { limitPassed } from "../diagnostics/catalogue/files.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { limitFailure } from "../diagnostics/failure.js";
import type { Pipe } from "../library/model.js";
import { LIMITS } from "../limits.js";
import { execute, gatherInputs, skipped } from "./execute.js";
import { isStuff, type Memory, type Outcome, type Request, type Run, RunFault } from "./run.js";
import type { Envelope, Observer } from "./trace.js";

export interface DryRunOptions {
  /** Answers to give in place of running these pipes. */
  readonly mockOutputs?: ReadonlyMap<Pipe, Stuff> | undefined;
  readonly withPrompts?: boolean | undefined;
  readonly observers?: readonly Observer[] | undefined;
  /** Told of each pipe's output. */
  readonly onOutput?: ((pipe: Pipe, output: Stuff) => void) | undefined;
}

export interface DryRunResult {
  readonly trace: readonly TraceStep[];
  readonly modelCalls: number;
  readonly outcome: Outcome | undefined;
  /** `stack` has the pipes that led there, outermost first. */
  readonly failure?: { readonly diagnostic: Diagnostic; readonly stack: readonly string[] };
}

export function envelopeOf({ concept, content }: Stuff): Envelope {
  const most = 10 * LIMITS.conceptValues;
  if (holdsMoreThan(content, most)) throw limitFailure("A value of the run", `${most} parts`);
  return { concept: concept.ref, content: toJson(content) };
}

/** Tells each observer. One that throws or rejects never fails the run. */
export function notify(observers: readonly Observer[], tell: (observer: Observer) => unknown): void {
  for (const observer of observers) {
    try {
      Promise.resolve(tell(observer)).catch(() => {});
    } catch {}
  }
}

/** The run that a caller asks for: every call is made, and the first fault ends it. */
class DryRun implements Run {
  readonly validating = false;
  readonly mocks = new Mocks();
  readonly trace: TraceStep[] = [];
  /** The pipes under way. After a fault, those that led to it. */
  readonly stack: TraceStep[] = [];
  modelCalls = 0;
  private readonly id = crypto.randomUUID();
  private rendered = 0;

  constructor(private readonly options: DryRunOptions) {}

  fault(diagnostic: Diagnostic): never {
    throw new RunFault(diagnostic);
  }

  /** Validation has given the warnings already. */
  warn(): void {}

  note({ note, rendered, modelCalls = 0 }: Parameters<Run["note"]>[0]): void {
    const step = this.stack.at(-1);
    this.modelCalls += modelCalls;
    if (step && note) step.note = note;
    if (!step || !rendered) return;
    const [{ key, place }, text] = rendered;
    this.rendered += text.length;
    if (this.rendered > LIMITS.dryRunCharacters) {
      this.fault(
        limitPassed.at(place, {
          what: "The dry run",
          limit: `${LIMITS.dryRunCharacters / 2 ** 20} MiB of rendered text`,
        }),
      );
    }
    if (this.options.withPrompts) step.prompts = { ...step.prompts, [key]: text };
  }

  call(pipe: Pipe, memory: Pick<Memory, "get">, request: Request): Outcome {
    const { observers = [] } = this.options;
    const step: TraceStep = {
      pipe_ref: pipe.ref,
      pipe_type: pipe.blueprint.type,
      depth: this.stack.length,
      status: "failed",
      result: request.result,
    };
    this.stack.push(step);
    const path = observers.length > 0 ? this.stack.map(({ pipe_ref }) => pipe_ref) : [];
    const event = { run_id: this.id, dry_run: true, pipe_ref: pipe.ref, pipe_path: path };
    notify(observers, (observer) => observer.before?.(event));
    try {
      const outcome = this.perform(pipe, memory, request, step);
      const { output } = outcome;
      notify(observers, (observer) =>
        observer.success?.({ ...event, output: isStuff(output) ? envelopeOf(output) : undefined }),
      );
      this.stack.pop();
      return outcome;
    } catch (error) {
      if (error instanceof RunFault) {
        const { kind, params } = error.diagnostic;
        notify(observers, (observer) =>
          observer.failure?.({ ...event, error: { code: kind.code, message: kind.message(params) } }),
        );
      }
      throw error;
    }
  }

  private perform(pipe: Pipe, memory: Pick<Memory, "get">, request: Request, step: TraceStep): Outcome {
    if (this.trace.push(step) > LIMITS.dryRunSteps) {
      this.fault(limitPassed.at(pipe.place, { what: "The dry run", limit: `${LIMITS.dryRunSteps} steps` }));
    }
    const inputs = gatherInputs(pipe, memory, request);
    let outcome = inputs ? execute({ pipe, inputs, request, run: this }) : skipped(pipe, request);
    const answer = inputs && this.options.mockOutputs?.get(pipe);
    if (answer) {
      // The pipe still runs, so that its prompts are rendered and its steps' results are stored.
      const { output, stores = new Map() } = outcome;
      outcome = {
        ...outcome,
        output: answer,
        stores: new Map([...stores].map(([name, held]) => [name, held === output ? answer : held])),
      };
      step.note = "Its output is from mock_outputs.";
    }
    const { output } = outcome;
    step.status = !inputs ? "skipped" : isStuff(output) ? "done" : "absent";
    if (isStuff(output)) {
      step.output = output.concept.ref + (Array.isArray(output.content) ? `[${output.content.length}]` : "");
      this.options.onOutput?.(pipe, output);
    }
    return outcome;
  }
}

/** Runs a pipe of a valid method with no model. The same call gives the same result. */
export function dryRun(pipe: Pipe, inputs: Memory, options: DryRunOptions = {}): DryRunResult {
  const run = new DryRun(options);
  try {
    const outcome = run.call(pipe, inputs, {});
    return { trace: run.trace, modelCalls: run.modelCalls, outcome };
  } catch (error) {
    if (!(error instanceof RunFault)) throw error;
    const failure = { diagnostic: error.diagnostic, stack: run.stack.map(({ pipe_ref }) => pipe_ref) };
    return { trace: run.trace, modelCalls: run.modelCalls, outcome: undefined, failure };
  }
}
