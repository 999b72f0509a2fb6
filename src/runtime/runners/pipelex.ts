import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import type { z } from "zod/v3";
import { cliAnswerSchema, problemSchema, traceEventSchema } from "../../schemas/runner.js";
import { Failure } from "../diagnostics/failure.js";
import type { Workspace } from "../workspace/workspace.js";
import { problemFailure, readMemory, stopped, unknownOutcome } from "./answers.js";
import type { LiveTrace } from "./live-trace.js";
import type { LiveAnswer, LiveRequest } from "./runner.js";
import { filesUnder, Scratch } from "./scratch.js";

const POLL_MS = 150;
const GRACE_MS = 1500;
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
function traceReader(folder: string, trace: LiveTrace, onModelCall: () => void): () => void {
  const done = new Map<string, number>();
  return () => {
    for (const file of filesUnder(folder).filter((path) => path.endsWith(".ndjson"))) {
      const text = readFileSync(file, "utf8");
      const [from, to] = [done.get(file) ?? 0, text.lastIndexOf("\n") + 1];
      done.set(file, to);
      for (const line of text.slice(from, to).split("\n")) {
        const event = traceEventSchema.safeParse(parsed(line)).data;
        if (!event) continue;
        const { event_kind: kind, path, error } = event;
        trace.runId = event.pipeline_run_id ?? trace.runId;
        if (kind === "pipe_start") trace.start(path, event.pipe_ref ?? path, event.pipe_type);
        else if (kind === "pipe_end_error")
          trace.fail(path, { code: error?.code ?? "runtime.unexpected", message: error?.detail ?? "" });
        else if (kind.startsWith("pipe_end"))
          trace.succeed(path, event.output_spec?.data, kind === "pipe_end_success" ? "done" : "skipped");
        else if (kind === "usage_report") onModelCall();
      }
    }
  };
}

/** Runs `pipelex-agent` in a process group of its own, which a cancellation, the time limit or our own exit ends. */
async function spawnAgent(args: readonly string[], scratch: Scratch, { env }: Workspace, signal: AbortSignal) {
  const { MTHDS_API_KEY: _, PIPELEXPATH: __, ...own } = env;
  const hasGroups = process.platform !== "win32";
  // An open standard input would make it wait for inputs.
  const child = execa("pipelex-agent", args, {
    cwd: scratch.root,
    env: own,
    extendEnv: false,
    stdin: "ignore",
    detached: hasGroups,
    reject: false,
  });
  const kill = (how: NodeJS.Signals): void => {
    try {
      if (child.pid !== undefined) process.kill(hasGroups ? -child.pid : child.pid, how);
    } catch {
      // It has ended already.
    }
  };
  let force: NodeJS.Timeout | undefined;
  const stop = (): void => {
    kill("SIGTERM");
    force = setTimeout(() => kill("SIGKILL"), GRACE_MS);
  };
  const atExit = (): void => {
    kill("SIGKILL");
    scratch.remove();
  };
  signal.addEventListener("abort", stop);
  process.once("exit", atExit);
  try {
    return await child;
  } finally {
    clearTimeout(force);
    signal.removeEventListener("abort", stop);
    process.off("exit", atExit);
  }
}

export async function runWithPipelex(
  { payload, pipeRef, inputs, trace, signal }: LiveRequest,
  workspace: Workspace,
): Promise<LiveAnswer> {
  if (signal.aborted) throw stopped(signal);
  const scratch = new Scratch(workspace);
  let modelCalls = 0;
  const readTrace = traceReader(join(scratch.root, ".pipelex", "traces"), trace, () => modelCalls++);
  const poll = setInterval(readTrace, POLL_MS);
  try {
    const target = scratch.stage(payload);
    const options = [
      "--pipe",
      pipeRef,
      "--inputs",
      scratch.write("inputs.json", JSON.stringify(inputs)),
      "--format",
      "json",
      "--with-memory",
    ];
    const {
      code,
      failed,
      exitCode,
      stdout = "",
      stderr = "",
    } = await spawnAgent(["run", "bundle", ...target, ...options], scratch, workspace, signal);
    readTrace();
    if (code === "ENOENT") {
      throw new Failure({
        errorType: "BinaryNotFoundError",
        domain: "config",
        message: "pipelex-agent is not on the PATH.",
        hint: "Install it with 'pip install pipelex', where the server can find it.",
      });
    }
    if (signal.aborted) throw stopped(signal);
    const problem = failed ? lastJson(stderr, problemSchema) : undefined;
    if (problem) throw problemFailure(problem);
    const answer = failed ? undefined : lastJson(stdout, cliAnswerSchema);
    if (!answer)
      throw unknownOutcome(
        `pipelex-agent ended with ${exitCode === undefined ? "a signal" : `code ${exitCode}`} and no result: ${(stderr || stdout).trim().slice(-400)}`,
      );

    const kept = join(payload.root ?? workspace.base, "results", trace.runId.replace(/[^\w-]/g, ""));
    const { from, files } = scratch.keepStorage(kept);
    const inJson = (path: string): string => JSON.stringify(path).slice(1, -1);
    const memory =
      files.length > 0
        ? JSON.parse(JSON.stringify(answer.working_memory).replaceAll(inJson(from), () => inJson(kept)))
        : answer.working_memory;
    const { total_cost: cost, by_model: models } = answer.cost_report ?? {};
    const sum = (key: "nb_tokens_input" | "nb_tokens_output"): number =>
      models?.reduce((total, model) => total + model[key], 0) ?? 0;
    const usage = models && {
      input_tokens: sum("nb_tokens_input"),
      output_tokens: sum("nb_tokens_output"),
      cost_usd: cost,
    };
    return { ...readMemory(memory, undefined, trace.hasItemsField), usage, modelCalls, runId: trace.runId, files };
  } finally {
    clearInterval(poll);
    scratch.remove();
  }
}
