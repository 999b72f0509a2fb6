import type { TraceStep } from "../../schemas/results.js";
import type { RunnerValue } from "../../schemas/runner.js";
import type { Json } from "../concepts/data.js";
import { NATIVE_CONCEPTS } from "../concepts/natives.js";
import { notify } from "../dry-run/dry-run.js";
import type { Envelope, Observer, PipeEvent } from "../dry-run/trace.js";
import type { Library, Pipe } from "../library/model.js";
import { plainContent } from "./lists.js";

/** Gathers what a runner shows of its pipes, for the trace, the observers and the caller's progress. */
export class LiveTrace {
  readonly steps: TraceStep[] = [];
  /** Each pipe that gave a value, in the order in which they ended. */
  readonly finished: { readonly pipe_ref: string; readonly path: string; output: Envelope }[] = [];
  /** By the runner's code for a value, whether it is a list. */
  private readonly lists = new Map<string | undefined, boolean>();
  /** The runner's, once it is known. */
  runId: string = crypto.randomUUID();
  private readonly byPath = new Map<string, { step: TraceStep; event: PipeEvent; isOpen: boolean }>();

  constructor(
    private readonly library: Library | undefined,
    private readonly observers: readonly Observer[],
    private readonly progress?: (message: string) => void,
    private readonly entry?: Pipe,
  ) {}

  /** By pipe, its last output. */
  get outputs(): Map<string, Envelope["content"]> {
    return new Map(this.finished.map(({ pipe_ref, output }) => [pipe_ref, output.content]));
  }

  /** The pipe that started last, of those that have not ended. */
  get running(): string | undefined {
    return [...this.byPath.values()].findLast(({ isOpen }) => isOpen)?.step.pipe_ref;
  }

  changeOutputs(change: (content: Json) => Json): void {
    for (const step of this.finished) step.output = { ...step.output, content: change(step.output.content) };
  }

  noteValues(values: readonly RunnerValue[]): void {
    for (const { digest, multiplicity } of values)
      if (digest !== undefined && multiplicity !== undefined) this.lists.set(digest, !!multiplicity);
  }

  /** A value of the runner's as a dry run would give it. */
  contentOf(content: unknown, ref: string, code: string | undefined, isMain = false): Json {
    const concept = this.library?.concepts.get(ref) ?? NATIVE_CONCEPTS.find((native) => native.ref === ref);
    const isListed = isMain && this.entry !== undefined && this.entry.output.multiplicity !== "single";
    return plainContent(content, concept, isListed || this.lists.get(code));
  }

  /** `path` is the runner's, as `demo.all_steps/step_2`. */
  start(path: string, ref: string, type = this.library?.pipes.get(ref)?.blueprint.type ?? "unknown"): void {
    const above = this.byPath.get(path.slice(0, Math.max(0, path.lastIndexOf("/"))))?.event.pipe_path ?? [];
    const step: TraceStep = { pipe_ref: ref, pipe_type: type, depth: above.length, status: "failed" };
    const event = { run_id: this.runId, dry_run: false, pipe_ref: ref, pipe_path: [...above, ref] };
    this.steps.push(step);
    this.byPath.set(path, { step, event, isOpen: true });
    this.progress?.(`Running ${ref}`);
    notify(this.observers, (observer) => observer.before?.(event));
  }

  succeed(path: string, value: RunnerValue | undefined, status: "done" | "skipped" = "done"): void {
    const pipe = this.byPath.get(path);
    if (!pipe?.isOpen) return;
    const concept = this.library?.pipes.get(pipe.step.pipe_ref)?.output.concept.ref ?? "native.Anything";
    const { data = null, digest } = value ?? {};
    const isMain = pipe.step.depth === 0;
    const output = data === null ? undefined : { concept, content: this.contentOf(data, concept, digest, isMain) };
    if (output) this.finished.push({ pipe_ref: pipe.step.pipe_ref, path, output });
    pipe.isOpen = false;
    Object.assign(pipe.step, {
      status,
      output: output && concept + (Array.isArray(output.content) ? `[${output.content.length}]` : ""),
    });
    notify(this.observers, (observer) => observer.success?.({ ...pipe.event, output }));
  }

  fail(path: string, error: { code: string; message: string }): void {
    const pipe = this.byPath.get(path);
    if (!pipe?.isOpen) return;
    pipe.isOpen = false;
    notify(this.observers, (observer) => observer.failure?.({ ...pipe.event, error }));
  }

  /** Ends the pipes that the runner left open. If it showed none, `refs` stands for them, outermost first. */
  close(refs: readonly string[], end: (path: string) => void): void {
    if (this.steps.length === 0)
      for (const [index, ref] of refs.entries())
        this.start(
          refs
            .slice(0, index + 1)
            .map((_, level) => level)
            .join("/"),
          ref,
        );
    for (const path of [...this.byPath.keys()].reverse()) end(path);
  }
}
