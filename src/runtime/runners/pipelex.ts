import { readFileSync } from "node:fs";
import type { z } from "zod/v3";
import {
  type CliAnswer,
  cliAnswerSchema,
  problemSchema,
  type TraceEvent,
  traceEventSchema,
} from "../../schemas/runner.js";
import { Failure } from "../diagnostics/failure.js";
import type { Workspace } from "../workspace/workspace.js";
import { type AgentExit, spawnAgent } from "./agent-process.js";
import { problemFailure, readMemory, stopped, unknownOutcome } from "./answers.js";
import { Keeper } from "./keep.js";
import type { LiveTrace } from "./live-trace.js";
import type { LiveAnswer, LiveRequest, Usage } from "./runner.js";
import { filesUnder, Scratch } from "./scratch.js";
import { type Counted, countedIn, usageOf } from "./usage.js";
import { Workplace } from "./workplace.js";

const POLL_MS = 150;
const STEPS_NAME = "finished_steps.json";
const MOST_CANDIDATES = 200;

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The JSON that ends a stream. A PipeFunc's prints and Python's warnings may come before it, even as JSON. */
function lastJson<Schema extends z.ZodTypeAny>(text: string, schema: Schema): z.output<Schema> | undefined {
  const end = text.lastIndexOf("}") + 1;
  const starts = [...text.matchAll(/^\{|\{(?=\r?\n {2}")/gm)].map(({ index }) => index).slice(-MOST_CANDIDATES);
  for (const start of starts.reverse()) {
    const answer = schema.safeParse(parsed(text.slice(start, end)));
    if (answer.success) return answer.data;
  }
  return undefined;
}

/** Nothing streams from the runner, but its trace files grow as it goes. Gives the function that reads what is new. */
function traceReader(workplace: Workplace, trace: LiveTrace, calls: Counted[]): () => void {
  const done = new Map<string, number>();
  const tell = (event: TraceEvent): void => {
    const { event_kind: kind, path, error, output_spec: output, tokens_usage: usage } = event;
    trace.noteValues([...(event.input_specs ?? []), ...(output ? [output] : [])]);
    if (kind === "pipe_start") trace.start(path, event.pipe_ref ?? path, event.pipe_type);
    else if (kind === "pipe_end_error")
      trace.fail(path, { code: error?.code ?? "runtime.unexpected", message: error?.detail ?? "" });
    else if (kind.startsWith("pipe_end")) trace.succeed(path, output, kind === "pipe_end_success" ? "done" : "skipped");
    else if (kind === "usage_report") calls.push(countedIn(usage ?? { nb_tokens_by_category: {} }));
  };
  return () => {
    const runId = workplace.findRun();
    if (runId === undefined) return;
    trace.runId = runId;
    for (const file of filesUnder(workplace.folderOf("traces", runId)).filter((path) => path.endsWith(".ndjson"))) {
      const text = readFileSync(file, "utf8");
      const [from, to] = [done.get(file) ?? 0, text.lastIndexOf("\n") + 1];
      done.set(file, to);
      for (const line of text.slice(from, to).split("\n")) {
        const event = traceEventSchema.safeParse(parsed(line)).data;
        if (event) tell(event);
      }
    }
  };
}

/** What the agent printed, or why there is no answer. */
function outcomeOf(
  { code, failed, exitCode, stdout = "", stderr = "" }: AgentExit,
  signal: AbortSignal,
): CliAnswer | Failure {
  if (code === "ENOENT") {
    return new Failure({
      errorType: "BinaryNotFoundError",
      domain: "config",
      message: "pipelex-agent is not on the PATH.",
      hint: "Install it with 'pip install pipelex', where the server can find it.",
    });
  }
  const answer = failed ? undefined : lastJson(stdout, cliAnswerSchema);
  if (answer) return answer;
  if (signal.aborted) return stopped(signal);
  const problem = failed ? lastJson(stderr, problemSchema) : undefined;
  if (problem) return problemFailure(problem);
  const end = exitCode === undefined ? "a signal" : `code ${exitCode}`;
  return unknownOutcome(`pipelex-agent ended with ${end} and no result: ${(stderr || stdout).trim().slice(-400)}`);
}

function reportedUsage({ cost_report: report }: CliAnswer): Usage | undefined {
  const counts = report?.by_model.map((model) => ({
    modelType: model.model_type,
    input: model.nb_tokens_input,
    output: model.nb_tokens_output,
  }));
  return counts && usageOf(counts, report?.total_cost);
}

/** Keeps what the run made, and only then clears up. Where that fails, all is left where it is. */
function salvage(keeper: Keeper, { trace }: LiveRequest, hasFailed: boolean, scratch: Scratch, workplace: Workplace) {
  const stored = workplace.folderOf("storage", trace.runId);
  try {
    keeper.keepStored(stored);
    keeper.keepWritten(scratch.written());
    trace.changeOutputs(keeper.relocate);
    const stepsFile = hasFailed && trace.finished.length > 0 ? keeper.save(STEPS_NAME, trace.finished) : undefined;
    workplace.tidy();
    scratch.remove();
    return stepsFile;
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    keeper.notes.push(`What the run made could not all be moved (${reason}). It is in ${stored} and ${scratch.root}.`);
    return undefined;
  }
}

async function runAgent(request: LiveRequest, scratch: Scratch, workspace: Workspace) {
  const { payload, pipeRef, inputs, trace, signal } = request;
  const workplace = new Workplace(scratch, payload.root, workspace);
  const target = [...scratch.stage(payload), "--pipe", pipeRef];
  const options = [
    "--inputs",
    scratch.write("inputs.json", JSON.stringify(inputs)),
    "--format",
    "json",
    "--with-memory",
  ];
  const calls: Counted[] = [];
  const readTrace = traceReader(workplace, trace, calls);
  const follow = (): void => {
    try {
      readTrace();
    } catch {
      // A trace that cannot be read costs the progress, and must not cost the run.
    }
  };
  const poll = setInterval(follow, POLL_MS);
  const atExit = (): void => void salvage(new Keeper(request, workspace), request, true, scratch, workplace);
  const exit = await spawnAgent(["run", "bundle", ...target, ...options], workplace, signal, atExit).finally(() =>
    clearInterval(poll),
  );
  follow();
  return { outcome: outcomeOf(exit, signal), calls, workplace };
}

export async function runWithPipelex(request: LiveRequest, workspace: Workspace): Promise<LiveAnswer> {
  const { trace, signal } = request;
  if (signal.aborted) throw stopped(signal);
  const scratch = new Scratch();
  const { outcome, calls, workplace } = await runAgent(request, scratch, workspace).catch((error: unknown) => {
    scratch.remove();
    throw error;
  });
  const keeper = new Keeper(request, workspace);
  const stepsFile = salvage(keeper, request, outcome instanceof Failure, scratch, workplace);
  const { files, notes } = keeper;
  if (outcome instanceof Failure) {
    const kept = {
      output_files: files.length > 0 ? files : undefined,
      finished_steps_file: stepsFile,
      usage: calls.length > 0 ? usageOf(calls, undefined) : undefined,
      notes: notes.length > 0 ? notes : undefined,
    };
    throw new Failure({ ...outcome.fields, details: { ...outcome.fields.details, ...kept } });
  }
  const values = readMemory(outcome.working_memory, undefined, trace, { sharesDisk: true, relocate: keeper.relocate });
  const usage = reportedUsage(outcome);
  return { ...values, notes: [...notes, ...values.notes], usage, modelCalls: calls.length, runId: trace.runId, files };
}
