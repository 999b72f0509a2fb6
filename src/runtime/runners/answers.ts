import type { Problem, RunnerMemory } from "../../schemas/runner.js";
import type { Json } from "../concepts/data.js";
import type { ErrorDomain } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import type { Envelope } from "../dry-run/trace.js";
import { withOpenUrls } from "./addresses.js";
import type { LiveTrace } from "./live-trace.js";
import type { LiveAnswer } from "./runner.js";

const DOMAINS: Readonly<Record<string, ErrorDomain>> = { input: "input", method: "input", operator: "config" };

/** A runner's problem as our failure, with its own code. */
export function problemFailure(problem: Problem, more: object = {}): Failure {
  const { code, title, detail, retry, next_step: next, location, errors } = problem;
  const domain =
    code.startsWith("auth.") || code === "runtime.unsupported"
      ? "config"
      : Object.hasOwn(DOMAINS, problem.domain ?? "")
        ? (DOMAINS[problem.domain ?? ""] ?? "runtime")
        : "runtime";
  const [pipe, stack] = [location?.pipe, location?.path];
  return new Failure({
    errorType: "PipelineExecutionError",
    domain,
    retryable: domain === "runtime" && retry === "yes",
    message: `${pipe ? `Pipe '${pipe}' failed: ` : ""}${detail ?? title ?? code}`.slice(0, 1000),
    hint: code.startsWith("auth.")
      ? "The operator must set MTHDS_API_KEY to a key that the runner accepts."
      : (next?.detail ?? "The runner gave no advice; its code says what failed."),
    details: {
      code,
      pipe_code: pipe,
      pipe_stack: stack ?? (pipe ? [pipe] : []),
      runner_errors: errors?.slice(0, 10),
      ...more,
    },
  });
}

/** The run may have started, and may have finished, so it must not simply be sent again. */
export function unknownOutcome(what: string, code = "runtime.outcome_unknown"): Failure {
  return new Failure({
    errorType: "PipelineExecutionError",
    domain: "runtime",
    message: `${what}. The run may have started, so its outcome is unknown.`,
    hint: "It was not sent again, as that could run it and pay for it twice. Ask the user before you run it again.",
    details: { code, outcome_unknown: true, pipe_stack: [] },
  });
}

export const stopped = ({ reason }: AbortSignal): Failure =>
  reason?.name === "TimeoutError"
    ? unknownOutcome("The run passed its time limit", "runtime.timeout")
    : unknownOutcome("The run was cancelled", "runtime.cancelled");

export interface Reach {
  /** The runner's file URLs mean the same here. */
  readonly sharesDisk: boolean;
  /** Follows the files that have been moved since the run. */
  readonly relocate?: (value: Json) => Json;
}

const STRANDED =
  "A pipelex-storage:// address is a file that only the runner can open. Its operator can give it a storage with public URLs.";

export function readMemory(
  { root, aliases }: RunnerMemory,
  mainName: string | undefined,
  trace: LiveTrace,
  { sharesDisk, relocate = (value) => value }: Reach,
): Pick<LiveAnswer, "memory" | "output" | "notes"> {
  const main =
    mainName !== undefined && Object.hasOwn(root, mainName) ? mainName : (aliases.main_stuff ?? "main_stuff");
  const notes = new Set<string>();
  const opened = (value: Json): Json => withOpenUrls(relocate(value), sharesDisk, () => notes.add(STRANDED));
  const memory = new Map(
    Object.entries(root).map(([name, { stuff_code: code, concept, content }]): [string, Envelope] => [
      name,
      { concept, content: opened(trace.contentOf(content, concept, code, name === main)) },
    ]),
  );
  trace.changeOutputs((value) => withOpenUrls(value, sharesDisk, () => {}));
  return { memory: Object.fromEntries(memory), output: memory.get(main), notes: [...notes] };
}
