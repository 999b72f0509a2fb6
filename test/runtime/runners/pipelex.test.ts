import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bundle, TEXT } from "../../support/methods.js";
import { command, connect, isAlive } from "../../support/process.js";
import { folder, project } from "../../support/project.js";
import { live, METHOD, withAgent } from "./agent.js";

it("is off by default, and says how to turn it on", async () => {
  expect(await project({ "m/b.mthds": METHOD }).call("run", live("x"))).toMatchObject({
    error_domain: "config",
    hint: expect.stringContaining("--runner"),
  });
});

it("starts nothing for a dry run, a bad input or a signature", async () => {
  const { call, started } = withAgent({
    "m/b.mthds": METHOD,
    "s.mthds": bundle({ a: { inputs: TEXT, output: "Text" } }),
  });
  expect(await call("run", { path: "m", inputs: { t: "x" } })).toMatchObject({ dry_run: true });
  expect(await call("run", live(7))).toMatchObject({ error_domain: "input" });
  expect(await call("run", live("x", { path: "s.mthds" }))).toMatchObject({ pending_signatures: ["d.a"] });
  expect(started()).toBeUndefined();
});

it("gives a dry run's shape, and leaves the method's folder as it was", async () => {
  const { call, root, started } = withAgent();
  expect(await call("run", live("Mia", { graph: true }))).toMatchObject({
    output: { concept: "native.Text", content: [{ text: "Hello, Mia" }] },
    usage: { input_tokens: 7, output_tokens: 3, cost_usd: 0.5 },
    model_calls: 1,
    trace: [
      { pipe_ref: "d.m", status: "done" },
      { depth: 1, output: "native.Text[1]" },
    ],
  });
  expect(readdirSync(join(root, "m"))).toEqual(["b.mthds", "live_run.html"]);
  expect([started().key, started().cwd, readdirSync(root)]).toEqual([undefined, root, ["m"]]);
});

it("keeps the last good run's page when a run fails", async () => {
  const { call, read, root } = withAgent();
  await call("run", live("Mia", { graph: true }));
  expect(await call("run", live("provider.failed runtime yes", { graph: true }))).toMatchObject({ success: false });
  expect(read("m/live_run.html")).toContain("Hello, Mia");
  expect(readdirSync(join(root, "m"))).toEqual(["b.mthds", "live_run.html"]);
});

it("starts nothing when the page could not be written", async () => {
  const { call, started } = withAgent({ "m/b.mthds": METHOD, "m/live_run.html/x": "" });
  expect(await call("run", live("Mia", { graph: true }))).toMatchObject({ error_type: "ArgumentError" });
  expect(started()).toBeUndefined();
});

it("hands the runner no test file", async () => {
  const { call, started } = withAgent({ "m/b.mthds": METHOD, "m/a.test.toml": "", "m/tests/b.test.toml": "" });
  await call("run", live("x"));
  expect(Object.keys(started().files)).toEqual(["b.mthds"]);
});

it("runs an old method as upgraded, in clean text", async () => {
  const { call, started } = withAgent({ "m/b.plx": `\uFEFF${METHOD.replace("Go.\\n@t", "Go @t")}` });
  await call("run", live("x", { legacy: true }));
  expect(started().files).toEqual({ "b.mthds": METHOD.replace("Go.", "Go") });
});

it.each([
  ["provider.credential_refused operator no", "config", false],
  ["provider.rate_limited runtime yes", "runtime", true],
  ["pipe.function_raised method no", "input", false],
])("keeps the runner's code for %s", async (word, error_domain, retryable) => {
  expect(await withAgent().call("run", live(word))).toMatchObject({
    code: word.split(" ")[0],
    error_domain,
    retryable,
    pipe_code: "a",
    pipe_stack: ["d.m", "d.a"],
  });
});

it("says that a crash leaves the outcome unknown, and that a binary is missing", async () => {
  expect(await withAgent().call("run", live("crash"))).toMatchObject({ outcome_unknown: true, retryable: false });
  const { call } = project({ "m/b.mthds": METHOD }, { runner: "pipelex", env: { PATH: folder() } });
  expect(await call("run", live("x"))).toMatchObject({ error_type: "BinaryNotFoundError", error_domain: "config" });
});

it("ends the child at the time limit", async () => {
  const { call, started } = withAgent();
  expect(await call("run", live("stall", { timeout_seconds: 3 }))).toMatchObject({ code: "runtime.timeout" });
  expect(isAlive(started().pid)).toBe(false);
});

it.each(["a cancellation", "SIGTERM"])("sends progress, and ends the child on %s", async (how) => {
  const own = withAgent();
  const { call, pid } = await connect(own, { flags: ["--root", own.root, "--runner", "pipelex"] });
  const [cancel, messages] = [new AbortController(), []];
  const pending = call("run", live("stall"), {
    signal: cancel.signal,
    onprogress: ({ message }) => messages.push(message),
  }).catch(() => {});
  await expect.poll(() => messages).toContain("Running d.a");
  if (how === "SIGTERM") process.kill(pid, how);
  else cancel.abort();
  await pending;
  await expect.poll(() => isAlive(own.started().pid)).toBe(false);
});

it("chains as mthds-agent does, and logs events with --observe", async () => {
  const own = withAgent();
  const agent = (more, input) =>
    command(own, ["pipelex", "run", "bundle", "m", "--runner", "pipelex", ...more], { input });
  const first = await agent(["--inputs", '{"t": "one"}', "--with-memory", "--observe", "log"]);
  expect(first.json).toMatchObject({
    main_stuff: { json: expect.stringContaining("Hello, one") },
    working_memory: { aliases: { main_stuff: "x" } },
  });
  const piped = JSON.stringify({
    working_memory: {
      root: { ...first.json.working_memory.root, t: { concept: "native.Text", content: { text: "two" } } },
    },
  });
  expect((await agent(["--no-graph", "--inputs", "-"], piped)).json).toEqual({ items: [{ text: "Hello, two" }] });
  const events = own
    .read("log/events.jsonl")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(events.map(({ event, pipe_path, run_id }) => `${event} ${pipe_path} ${run_id}`)).toEqual([
    "before d.m r1",
    "before d.m,d.a r1",
    "success d.m,d.a r1",
    "success d.m r1",
  ]);
});
