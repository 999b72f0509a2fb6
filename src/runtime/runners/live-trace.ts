import type { TraceStep } from "../../schemas/results.js";
import { notify } from "../dry-run/dry-run.js";
import type { Envelope, Observer, PipeEvent } from "../dry-run/trace.js";
import type { Library } from "../library/model.js";
import { plainContent } from "./answers.js";

/** Gathers what a runner shows of its pipes, for the trace, the observers and the caller's progress. */
export class LiveTrace {
  readonly steps: TraceStep[] = [];
  readonly outputs = new Map<string, Envelope["content"]>();
  /** The runner's, once it is known. */
  runId: string = crypto.randomUUID();
  private readonly byPath = new Map<string, { step: TraceStep; event: PipeEvent; isOpen: boolean }>();

  constructor(
    private readonly library: Library | undefined,
    private readonly observers: readonly Observer[],
    private readonly progress?: (message: string) => void,
  ) {}

  readonly hasItemsField = (concept: string): boolean =>
    this.library?.concepts.get(concept)?.fields.has("items") ?? false;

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

  succeed(path: string, data: unknown, status: "done" | "skipped" = "done"): void {
    const pipe = this.byPath.get(path);
    if (!pipe?.isOpen) return;
    const concept = this.library?.pipes.get(pipe.step.pipe_ref)?.output.concept.ref ?? "native.Anything";
    const output =
      data === undefined || data === null
        ? undefined
        : { concept, content: plainContent(data, this.hasItemsField(concept)) };
    if (output) this.outputs.set(pipe.step.pipe_ref, output.content);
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
