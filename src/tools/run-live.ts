import type { CheckedMethod } from "../runtime/check-method.js";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import { isStuff, type Memory } from "../runtime/dry-run/run.js";
import { reachableFrom } from "../runtime/library/find-pipe.js";
import type { Pipe } from "../runtime/library/model.js";
import { RunnerClient } from "../runtime/runners/http-client.js";
import { LiveTrace } from "../runtime/runners/live-trace.js";
import { inputEnvelope, payloadOf } from "../runtime/runners/payload.js";
import { execute, inquire, start } from "../runtime/runners/protocol.js";
import type { LiveAnswer, LiveRequest, PendingRun } from "../runtime/runners/runner.js";
import type { ToolContext } from "./tool.js";

export type LiveOutcome = {
  readonly trace: LiveTrace;
  /** What went wrong around a run that did not itself fail. */
  readonly notes: string[];
} & ({ readonly answer: LiveAnswer } | PendingRun);

interface LiveOptions {
  readonly start?: boolean | undefined;
  readonly timeout_seconds?: number | undefined;
}

const DEFAULT_TIMEOUT_SECONDS = 1800;
/** A host gives up on a call that is silent for long. */
const HEARTBEAT_SECONDS = 5;

/** Runs `work` with a signal that fires on a cancellation or at the time limit, and says that it goes on. */
async function limited<Result>(
  { timeout_seconds: seconds = DEFAULT_TIMEOUT_SECONDS }: LiveOptions,
  { signal, progress }: ToolContext,
  trace: LiveTrace,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const timer = setTimeout(() => controller.abort(new DOMException("", "TimeoutError")), seconds * 1000);
  let waited = 0;
  const heartbeat = setInterval(() => {
    waited += HEARTBEAT_SECONDS;
    progress?.(`Waiting for ${trace.running ?? "the runner"}, ${waited} s into the call`);
  }, HEARTBEAT_SECONDS * 1000);
  if (signal?.aborted) cancel();
  signal?.addEventListener("abort", cancel);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    clearInterval(heartbeat);
    signal?.removeEventListener("abort", cancel);
  }
}

function clientOf({ runner = "", workspace }: ToolContext, signal: AbortSignal, use: string): RunnerClient {
  if (runner === "pipelex") {
    const hint = "Nothing was run. That takes --runner URL, with a runner that has a durable back end.";
    throw new Failure({
      errorType: "RunnerError",
      domain: "config",
      message: `The local runner cannot ${use}.`,
      hint,
      details: { code: "runtime.unsupported" },
    });
  }
  const key = workspace.env.MTHDS_API_KEY?.trim() || undefined;
  if (key && /[^\x20-\x7e]/.test(key))
    throw new Failure({
      errorType: "RunnerError",
      domain: "config",
      message: "MTHDS_API_KEY holds a character that no header can.",
      hint: "Set it to the key alone.",
    });
  return new RunnerClient(runner, key, signal);
}

const outcomeOf = (trace: LiveTrace, result: Awaited<ReturnType<typeof execute>>): LiveOutcome =>
  "memory" in result ? { trace, notes: [...result.notes], answer: result } : { trace, notes: [], ...result };

export function askAboutRun(runId: string, options: LiveOptions, context: ToolContext): Promise<LiveOutcome> {
  if (!/^\w[\w.:-]{0,199}$/.test(runId))
    throw argumentFailure("run_id is not a run's id.", "Give the run_id that start returned.");
  // Asking twice must not tell the observers twice.
  const trace = new LiveTrace(undefined, []);
  return limited(options, context, trace, async (signal) =>
    outcomeOf(trace, await inquire(runId, clientOf(context, signal, "be asked about a run"), trace)),
  );
}

export async function runLive(
  method: CheckedMethod,
  pipe: Pipe,
  memory: Memory,
  options: LiveOptions,
  context: ToolContext,
): Promise<LiveOutcome> {
  const { runner, workspace, observers, progress } = context;
  const reached = [...reachableFrom([pipe])];
  const pending = reached.filter(({ blueprint }) => blueprint.type === "PipeSignature").map(({ ref }) => ref);
  if (pending.length > 0)
    throw argumentFailure(
      `The method is not runnable: '${pending[0]}' is only a signature.`,
      "Give each signature a type and a body.",
      { pending_signatures: pending },
    );

  const isLocal = runner === "pipelex";
  const trace = new LiveTrace(method.library, observers, progress, pipe);
  const inputs = Object.fromEntries(
    [...memory].flatMap(([name, held]) => (isStuff(held) ? [[name, inputEnvelope(held, !isLocal)]] : [])),
  );
  const send = async (signal: AbortSignal) => {
    const request: LiveRequest = { payload: payloadOf(method), pipeRef: pipe.ref, inputs, trace, signal };
    if (options.start) return start(request, clientOf(context, signal, "start a run in the background"));
    if (isLocal) return (await import("../runtime/runners/pipelex.js")).runWithPipelex(request, workspace);
    return execute(request, clientOf(context, signal, "run"));
  };
  try {
    progress?.(`Sending ${pipe.ref} to the runner`);
    const result = await limited(options, context, trace, send);
    if ("memory" in result) trace.close([pipe.ref], (path) => trace.succeed(path, { data: result.output?.content }));
    return outcomeOf(trace, result);
  } catch (error) {
    if (!(error instanceof Failure) || error.fields.errorType !== "PipelineExecutionError") throw error;
    const { details = {}, message } = error.fields;
    const codes = Array.isArray(details.pipe_stack) ? details.pipe_stack : [];
    const stack =
      codes.length > 0
        ? codes.map((code) => reached.find((one) => one.code === code)?.ref ?? String(code))
        : [pipe.ref];
    trace.close(stack, (path) => trace.fail(path, { code: String(details.code), message }));
    throw new Failure({ ...error.fields, details: { ...details, pipe_stack: stack, run_id: trace.runId } });
  }
}
