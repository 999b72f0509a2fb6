import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpus } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { executable, runMain, UsageError } from "../support/command.js";
import { scratchFolder, writeFiles } from "../support/folders.js";
import { type Arguments, builtCli, type Server, startServer } from "../support/server.js";
import { formatting } from "./formatting.js";
import { figure, median, memoryOf, sideBySide, timed } from "./measure.js";
import { longMethod, typicalBundle } from "./methods.js";
import { env, run, succeed } from "./programs.js";
import { spreadsheets } from "./spreadsheets.js";
import { suites } from "./suites.js";
import { areTargetsMet, MOST_TIMES, row } from "./table.js";
import { underLoad } from "./under-load.js";

const options = new Command("npm run bench --")
  .description("Measure speed and memory, beside the peers that you name.")
  .option("--agent <path>", "a pipelex-agent", executable)
  .option("--api <url>", "a running pipelex-api")
  .option("--plxt <path>", "a plxt, which checks shape only", executable)
  .option("--before <path>", "the dist/cli.js of an earlier build", executable)
  .parse()
  .opts<{ agent?: string; api?: string; plxt?: string; before?: string }>();

async function validateOverHttp(url: string, salt: number): Promise<void> {
  const body = JSON.stringify({ files: { "bundle.mthds": typicalBundle(salt) } });
  const response = await fetch(`${url.replace(/\/$/, "")}/v1/validate`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body,
  });
  if (!(await response.text()).includes('"is_valid":true'))
    throw new UsageError(`${url} did not find the bundle valid.`);
}

async function warmValidate(file: string): Promise<void> {
  const { agent, api, plxt } = options;
  const server = await startServer();
  let salt = 0;
  const validateTimes = async (calls: number): Promise<number[]> => {
    const times: number[] = [];
    while (times.length < calls) {
      const content = typicalBundle(salt++);
      times.push(await timed(() => succeed(server, "validate", { content })));
    }
    return times;
  };
  row("`validate`, an MCP round trip: a server's first 50", `${figure(median(await validateTimes(50)))} ms`);
  await validateTimes(1000);
  row("The same, warm", `${figure(median(await validateTimes(1000)))} ms`);
  // Ours is measured again between a peer's calls, so that a busy moment weighs on both.
  const against = async (
    name: string,
    rounds: number,
    work: (round: number) => unknown,
    least?: number,
  ): Promise<void> => {
    const own: number[] = [];
    const { peer } = await sideBySide(rounds, {
      peer: work,
      ours: async () => own.push(...(await validateTimes(100))),
    });
    const ratio = peer / median(own);
    row(
      name,
      `${figure(peer)} ms: ${figure(ratio)} times ours`,
      least ? `${least.toLocaleString("en")} times` : "",
      ratio >= (least ?? 0),
    );
  };
  if (agent)
    await against(
      "`pipelex-agent validate`",
      5,
      () => run(agent, "validate", "bundle", file, "--format", "json"),
      2000,
    );
  if (api) await against("A running `pipelex-api`", 20, (round) => validateOverHttp(api, round), 60);
  if (plxt) await against("`plxt lint`, shape only", 20, () => run(plxt, "lint", file));
  await server.stop();
}

async function againstBuild(cli: string): Promise<void> {
  const [now, before] = [await startServer(), await startServer([], scratchFolder(), cli)];
  let salt = 0;
  const validateBy = (server: Server) => () => succeed(server, "validate", { content: typicalBundle(salt++) });
  const works = { now: validateBy(now), before: validateBy(before) };
  await sideBySide(1000, works);
  const times = await sideBySide(1000, works);
  await Promise.all([now.stop(), before.stop()]);
  const ratio = times.now / times.before;
  row(
    "A warm `validate`, against the earlier build's",
    `${figure(times.now)} ms against ${figure(times.before)} ms: ${figure(ratio)} times`,
    "at most 1.5 times",
    ratio <= 1.5,
  );
}

async function coldStarts(file: string): Promise<void> {
  const initialize = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "bench", version: "1" } };
  const list = async (): Promise<void> => {
    const child = spawn(process.execPath, [builtCli(), "serve"], { env, stdio: ["pipe", "pipe", "inherit"] });
    const ask = (id: number, method: string, params: object) => {
      child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", id, method, params })}\n`);
      return once(child.stdout, "data");
    };
    await ask(1, "initialize", initialize);
    await ask(2, "tools/list", {});
    child.kill("SIGKILL");
  };
  const times = await sideBySide(30, {
    node: () => run(process.execPath, "-e", "0"),
    validate: () => run(process.execPath, builtCli(), "validate", file),
    list,
  });
  const against = (name: string, time: number, most: number): void =>
    row(
      name,
      `${figure(time)} ms: ${figure(time / times.node)} times \`node -e 0\``,
      `at most ${most} times`,
      time / times.node <= most,
    );
  row("`node -e 0`", `${figure(times.node)} ms`);
  against("`mthds-mcp validate FILE`, the whole process", times.validate, 3);
  against("Spawn to the `tools/list` reply", times.list, 4.5);
}

async function scaling(): Promise<void> {
  const calls: [string, Arguments][] = [
    ["validate", {}],
    ["fix", {}],
    ["run", { mock_inputs: true }],
    ["graph", { format: "json" }],
    ["edit", { changes: [{ op: "rename", target: "pipe.all.inputs.value_0", to: "start" }] }],
  ];
  for (const [tool, more] of calls) {
    for (const faulty of [false, true]) {
      const [few, many] = [await startServer(), await startServer()];
      const callOf = (server: Server, pipes: number) => {
        const args = { content: longMethod(pipes, faulty), ...more };
        return () => succeed(server, tool, args, !faulty || tool === "fix" || tool === "edit");
      };
      const { small, large } = await sideBySide(3, { small: callOf(few, 1000), large: callOf(many, 10_000) });
      const [time, memory] = [large / small, memoryOf(many.pid, "peak") / memoryOf(few.pid, "peak")];
      await Promise.all([few.stop(), many.stop()]);
      const result = `${figure(large)} ms: ${figure(time)} times the time, ${figure(memory)} the memory`;
      row(
        `\`${tool}\`, 10,000 pipes against 1,000, ${faulty ? "a fault in each" : "valid"}`,
        result,
        `at most ${MOST_TIMES} times`,
        Math.max(time, memory) <= MOST_TIMES,
      );
    }
  }
}

async function endurance(): Promise<void> {
  const server = await startServer();
  const samples: number[] = [];
  for (let call = 0; call < 10_000; call++) {
    const content = typicalBundle(call);
    const broken = content.replace("$invoice.vendor", "$invoce.vendor");
    const mix: [string, Arguments][] = [
      ["validate", { content }],
      ["validate", { content: broken }],
      ["fix", { content: broken }],
      ["run", { content, mock_inputs: true }],
      ["inputs", { content }],
      ["graph", { content }],
      ["concept", { spec: { concept_code: `Thing${call}`, description: "A thing" } }],
      ["models", {}],
    ];
    await server.call(...(mix[call % mix.length] as [string, Arguments]));
    if (call % 100 === 99) samples.push(memoryOf(server.pid, "now"));
  }
  await server.stop();
  const [middle, end] = [median(samples.slice(40, 60)), median(samples.slice(80))];
  row(
    "Resident memory after 10,000 mixed calls",
    `${figure(end)} MB; ${figure(middle)} MB halfway`,
    "under 150 MB, and flat",
    end < 150 && end < middle * 1.1,
  );
}

async function listing(): Promise<void> {
  const root = scratchFolder();
  writeFiles(
    root,
    Object.fromEntries(
      Array.from({ length: 1000 }, (_, index) => [`method_${index}/bundle.mthds`, typicalBundle(index)]),
    ),
  );
  const server = await startServer([], root);
  const { time } = await sideBySide(3, { time: () => succeed(server, "methods", { limit: 1000 }) });
  await server.stop();
  row("`methods`, listing and validating 1,000", `${figure(time)} ms`, "about a second", time < 1500);
}

await runMain(async () => {
  const folder = scratchFolder();
  writeFiles(folder, { "bundle.mthds": typicalBundle(0) });
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}\n\n| Measure | Result | Target |\n|---|---|---|`,
  );
  await warmValidate(join(folder, "bundle.mthds"));
  if (options.before) await againstBuild(options.before);
  await coldStarts(join(folder, "bundle.mthds"));
  await scaling();
  await formatting();
  await suites(options.agent);
  await spreadsheets();
  await underLoad();
  await endurance();
  await listing();
  return areTargetsMet();
});
