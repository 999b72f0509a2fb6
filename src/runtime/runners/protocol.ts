import { isUtf8 } from "node:buffer";
import { type HttpAnswer, httpAnswerSchema, problemSchema } from "../../schemas/runner.js";
import { Failure } from "../diagnostics/failure.js";
import { problemFailure, readMemory, unknownOutcome } from "./answers.js";
import type { Reply, RunnerClient } from "./http-client.js";
import type { LiveTrace } from "./live-trace.js";
import type { TreeFiles } from "./payload.js";
import type { LiveAnswer, LiveRequest, PendingRun } from "./runner.js";
import { countedIn, usageOf } from "./usage.js";

const ENDED_BADLY = ["FAILED", "ERROR", "CANCELLED", "CANCELED", "TERMINATED", "TIMED_OUT"];
/** Beside bundles, only what a step can read leaves the machine. */
const NEEDED_FILES = /\.(?:py|html|jinja2?|j2)$|^requirements\.txt$/;

function sentFiles({ texts, others }: TreeFiles): Record<string, string> {
  const needed = [...others].filter(([name]) => NEEDED_FILES.test(name)).map(([name, read]) => [name, read()] as const);
  const readable = needed.filter(([, bytes]) => isUtf8(bytes));
  return Object.fromEntries([...texts, ...readable.map(([name, bytes]) => [name, Buffer.from(bytes).toString()])]);
}

function bodyOf({ payload: { method, libraries, dependencies }, pipeRef, inputs }: LiveRequest): object {
  const bundlesOf = ({ texts }: TreeFiles, index: number) =>
    [...texts].filter(([name]) => name.endsWith(".mthds")).map(([name, text]) => [`library_${index}/${name}`, text]);
  const packages = [...dependencies].map(([name, tree]) => [name, sentFiles(tree)]);
  return {
    files: { ...sentFiles(method), ...Object.fromEntries(libraries.flatMap(bundlesOf)) },
    // An extension of pipelex-api's, which takes the place of its bundle_b64.
    dependencies: packages.length > 0 ? Object.fromEntries(packages) : undefined,
    pipe_code: pipeRef,
    inputs,
  };
}

function configFailure(message: string, hint: string, code: string): Failure {
  return new Failure({ errorType: "RunnerError", domain: "config", message, hint, details: { code } });
}

/** `startsRun`: the request could have started a run, so a reply that says nothing leaves its outcome unknown. */
function answerOf({ status, body, retryAfter }: Reply, startsRun: boolean): HttpAnswer {
  const answer = status < 300 ? httpAnswerSchema.safeParse(body).data : undefined;
  if (answer) return answer;
  const problem = problemSchema.safeParse(body).data;
  if (problem) throw problemFailure(problem, { retry_after_seconds: retryAfter });
  if (status === 401 || status === 403)
    throw problemFailure({ code: "auth.invalid_credential", detail: `The runner refused the key (HTTP ${status}).` });
  if (status === 429 || (status >= 500 && !startsRun)) {
    throw problemFailure(
      {
        code: "runtime.unavailable",
        retry: "yes",
        detail: `The runner answered HTTP ${status}.`,
        next_step: { detail: "Wait, then try again." },
      },
      { retry_after_seconds: retryAfter },
    );
  }
  if (startsRun && (status < 300 || status >= 500 || status === 408))
    throw unknownOutcome(`The runner answered HTTP ${status}, with no result`);
  throw configFailure(
    `The runner answered HTTP ${status}, which the MTHDS Protocol does not.`,
    "Check --runner: it must be the runner's own URL, as no redirect is followed.",
    "runtime.protocol",
  );
}

function readAnswer(answer: HttpAnswer, trace: LiveTrace, client: RunnerClient): LiveAnswer {
  const { working_memory: memory, graph_spec: graph, tokens_usages: usages } = answer.pipe_output ?? answer;
  trace.runId = answer.pipeline_run_id ?? trace.runId;
  // Such a runner shows its pipes only afterwards, so they are told of in the order in which they nest.
  const open: NonNullable<typeof graph>["nodes"] = [];
  const closeTo = (path: string): void => {
    for (let node = open.at(-1); node && !path.startsWith(`${node.path}/`); node = open.at(-1)) {
      trace.succeed(node.path, node.io?.outputs[0], node.status === "skipped" ? "skipped" : "done");
      open.pop();
    }
  };
  const nodes = graph?.nodes.toSorted((a, b) => a.path.localeCompare(b.path, "en", { numeric: true })) ?? [];
  for (const node of nodes) {
    closeTo(node.path);
    trace.noteValues([...(node.io?.inputs ?? []), ...(node.io?.outputs ?? [])]);
    trace.start(node.path, [node.domain_code, node.pipe_code].filter(Boolean).join("."), node.pipe_type);
    open.push(node);
  }
  closeTo("");

  if (!memory && answer.main_stuff === undefined) throw unknownOutcome("The runner's answer holds no output");
  const reach = { sharesDisk: client.isOnThisMachine };
  const bare = { root: { main_stuff: { concept: "native.Anything", content: answer.main_stuff } }, aliases: {} };
  const costs = usages?.flatMap(({ cost }) => cost ?? []) ?? [];
  const cost = costs.length > 0 ? costs.reduce((total, one) => total + one) : undefined;
  return {
    ...readMemory(memory ?? bare, answer.main_stuff_name, trace, reach),
    ...(memory ? {} : { memory: {} }),
    usage: usages && usageOf(usages.map(countedIn), cost),
    modelCalls: usages?.length,
    runId: trace.runId,
  };
}

export async function execute(request: LiveRequest, client: RunnerClient): Promise<LiveAnswer | PendingRun> {
  const reply = await client.send("execute", bodyOf(request));
  const answer = answerOf(reply, true);
  // A runner may turn long work into a run to ask about.
  return reply.status === 202 ? started(answer, reply) : readAnswer(answer, request.trace, client);
}

function started(
  { pipeline_run_id: runId, state = "STARTED", degraded }: HttpAnswer,
  { retryAfter }: Reply,
): PendingRun {
  if (runId === undefined) throw unknownOutcome("The runner took the run and gave no id for it");
  return { runId, state, retryAfter, degraded };
}

export async function start(request: LiveRequest, client: RunnerClient): Promise<PendingRun> {
  const reply = await client.send("start", bodyOf(request));
  const code = problemSchema.safeParse(reply.body).data?.code;
  if (code === "runtime.unsupported" || reply.status === 404 || (reply.status === 501 && code === undefined)) {
    throw configFailure(
      "This runner cannot start a run in the background.",
      "Nothing was run. Call again without start, or use a runner with a durable back end such as Temporal.",
      "runtime.unsupported",
    );
  }
  return started(answerOf(reply, true), reply);
}

/** The state of a started run, and its result once it has one. */
export async function inquire(runId: string, client: RunnerClient, trace: LiveTrace): Promise<LiveAnswer | PendingRun> {
  const reply = await client.send(`runs/${runId}/status`);
  if (reply.status === 404) {
    const hint = "Check the id. A runner that cannot start runs keeps none to ask about.";
    throw new Failure({
      errorType: "RunNotFoundError",
      domain: "input",
      message: `The runner knows no run '${runId}'.`,
      hint,
      details: { code: "request.not_found" },
    });
  }
  const status = answerOf(reply, false);
  const state = (status.state ?? status.status ?? "RUNNING").toUpperCase();
  if (ENDED_BADLY.includes(state)) {
    const problem = status.error ?? problemSchema.safeParse((await client.send(`runs/${runId}/results`)).body).data;
    throw problemFailure(problem ?? { code: "runtime.run_failed", detail: `The run ended as ${state}.` }, {
      run_id: runId,
      state,
    });
  }
  if (state !== "COMPLETED") return { runId, state, retryAfter: reply.retryAfter, degraded: status.degraded };
  const results = status.pipe_output ? reply : await client.send(`runs/${runId}/results`);
  return results.status === 202
    ? { runId, state: "RUNNING", retryAfter: results.retryAfter ?? reply.retryAfter, degraded: status.degraded }
    : readAnswer({ pipeline_run_id: runId, ...answerOf(results, false) }, trace, client);
}
