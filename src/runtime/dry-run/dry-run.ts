import { holdsMoreThan, type Stuff, toJson } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import { limitPassed } from "../diagnostics/catalogue/files.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { limitFailure } from "../diagnostics/failure.js";
import type { Pipe } from "../library/model.js";
import { LIMITS } from "../limits.js";
import type { Deck } from "../models/deck.js";
import { execute, gatherInputs, skipped } from "./execute.js";
import { modelsCalled } from "./models-called.js";
import { withPublicUrls } from "./public-urls.js";
import {
  type Decision,
  type Frame,
  isStuff,
  type Memory,
  type Outcome,
  type Request,
  type Run,
  RunFault,
} from "./run.js";
import { answered, type Steering } from "./steering.js";
import type { DryStep, Envelope, Observer } from "./trace.js";

export interface DryRunOptions {
  readonly steering?: Steering | undefined;
  /** With it, the trace names the models. */
  readonly deck?: Deck | undefined;
  readonly withPrompts?: boolean | undefined;
  readonly observers?: readonly Observer[] | undefined;
  /** Told of each pipe that is not skipped, with the step of the trace that it goes on to fill. */
  readonly onBegin?: ((frame: Frame, step: DryStep) => void) | undefined;
  /** Told of each pipe's output. */
  readonly onOutput?: ((pipe: Pipe, output: Stuff) => void) | undefined;
}

export interface DryRunResult {
  readonly trace: readonly DryStep[];
  readonly modelCalls: number;
  /** By model reference. Empty without a deck. */
  readonly callsByModel: ReadonlyMap<string, number>;
  /** What each run of a condition decided, in order. */
  readonly decisions: readonly (Decision & { readonly pipe: Pipe })[];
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
  readonly mocks: Mocks;
  readonly trace: DryStep[] = [];
  /** The pipes under way. After a fault, those that led to it. */
  readonly stack: { readonly step: DryStep; readonly pipe: Pipe; readonly request: Request }[] = [];
  modelCalls = 0;
  readonly callsByModel = new Map<string, number>();
  readonly decisions: (Decision & { pipe: Pipe })[] = [];
  /** How often each pipe has run. */
  private readonly turns = new Map<Pipe, number>();
  private readonly id = crypto.randomUUID();
  private rendered = 0;

  constructor(private readonly options: DryRunOptions) {
    this.mocks = options.steering?.mocks ?? new Mocks();
  }

  fault(diagnostic: Diagnostic): never {
    throw new RunFault(diagnostic);
  }

  /** Validation has given the warnings already. */
  warn(): void {}

  note({ note, rendered, modelCalls = 0, decision }: Parameters<Run["note"]>[0]): void {
    const current = this.stack.at(-1);
    if (!current) return;
    const { step, pipe, request } = current;
    const { deck } = this.options;
    this.modelCalls += modelCalls;
    for (const model of deck ? modelsCalled(pipe, request, modelCalls, deck) : []) {
      this.callsByModel.set(model, (this.callsByModel.get(model) ?? 0) + 1);
      step[step.model === undefined ? "model" : "model_to_structure"] = model;
    }
    if (note) step.note = note;
    if (decision) this.decisions.push({ ...decision, pipe });
    if (!rendered) return;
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
    const step: DryStep = {
      pipe_ref: pipe.ref,
      pipe_type: pipe.blueprint.type,
      depth: this.stack.length,
      status: "failed",
      result: request.result,
    };
    this.stack.push({ step, pipe, request });
    const path = observers.length > 0 ? this.stack.map((under) => under.pipe.ref) : [];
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

  private perform(pipe: Pipe, memory: Pick<Memory, "get">, request: Request, step: DryStep): Outcome {
    if (this.trace.push(step) > LIMITS.dryRunSteps) {
      this.fault(limitPassed.at(pipe.place, { what: "The dry run", limit: `${LIMITS.dryRunSteps} steps` }));
    }
    const inputs = gatherInputs(pipe, memory, request);
    const outcome = inputs ? this.steered({ pipe, inputs, request, run: this }, step) : skipped(pipe, request);
    const { output } = outcome;
    step.status = !inputs ? "skipped" : isStuff(output) ? "done" : "absent";
    if (isStuff(output)) {
      step.output = output.concept.ref + (Array.isArray(output.content) ? `[${output.content.length}]` : "");
      this.options.onOutput?.(pipe, output);
    }
    return outcome;
  }

  /** A pipe with a mock answer still runs, so that its prompts are rendered and its steps' results are stored. */
  private steered(frame: Frame, step: DryStep): Outcome {
    const { pipe, request } = frame;
    const { steering, onBegin } = this.options;
    onBegin?.(frame, step);
    const turn = this.turns.get(pipe) ?? 0;
    this.turns.set(pipe, turn + 1);
    const ofCall = steering?.calls.get(pipe)?.[turn];
    const answer = ofCall ?? steering?.outputs.get(pipe);
    const outcome = execute(frame);
    if (!answer) return outcome;
    step.note = ofCall ? `Its output is answer ${turn + 1} of mock_calls.` : "Its output is from mock_outputs.";
    return answered(pipe, request, outcome, answer);
  }
}

/** Runs a pipe of a valid method with no model. The same call gives the same result. */
export function dryRun(pipe: Pipe, inputs: Memory, options: DryRunOptions = {}): DryRunResult {
  const run = new DryRun(options);
  const ended = (outcome?: Outcome): DryRunResult => {
    const { trace, modelCalls, callsByModel, decisions } = run;
    return { trace, modelCalls, callsByModel, decisions, outcome };
  };
  try {
    return ended(run.call(pipe, withPublicUrls(inputs), {}));
  } catch (error) {
    if (!(error instanceof RunFault)) throw error;
    return { ...ended(), failure: { diagnostic: error.diagnostic, stack: run.stack.map((under) => under.pipe.ref) } };
  }
}
