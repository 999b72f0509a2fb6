import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished, vi } from "vitest";
import { bundle, field, llm, manifest, sequence, step, TEXT } from "../../support/methods.js";
import { project } from "../../support/project.js";

const KEY = "sk-very-secret";
const INPUTS = { photo: "Image" };
const FILES = {
  "m/b.mthds": bundle({ m: sequence(INPUTS, "Text", step("a", "x")), a: llm(INPUTS) }, {}, { main_pipe: "m" }),
  "m/private.txt": "mine",
  "p.png": "abc",
};
const LIVE = { path: "m", dry_run: false, inputs: { photo: "p.png" } };
const DONE = {
  pipeline_run_id: "r7",
  main_stuff_name: "x",
  pipe_output: {
    working_memory: { root: { x: { concept: "native.Text", content: { text: "Hi" } } }, aliases: {} },
    graph_spec: {
      nodes: [
        { path: "d.m", pipe_code: "m", domain_code: "d" },
        { path: "d.m/step_1", pipe_code: "a", domain_code: "d" },
      ],
    },
    tokens_usages: [{ nb_tokens_by_category: { input: 5, output: 2 }, cost: 0.25 }],
  },
};

/** A runner on loopback that gives these replies in turn. "drop" closes the connection. */
async function runner(...replies) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    requests.push({
      line: `${request.method} ${request.url}`,
      authorization: request.headers.authorization,
      body: body && JSON.parse(body),
    });
    const [status, answer, headers] = replies.shift();
    if (status === "stall") return;
    if (status === "drop") request.socket.destroy();
    else response.writeHead(status, headers).end(JSON.stringify(answer));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const { call } = project(FILES, { runner: url, env: { MTHDS_API_KEY: KEY } });
  return { requests, server, url, run: (args = LIVE, more = {}) => call("run", args, more) };
}

it("executes, with the key, the bundles and the input's bytes, and no other file", async () => {
  const { run, requests } = await runner([200, DONE]);
  const events = [];
  const result = await run(LIVE, {
    observers: [{ success: ({ pipe_path, run_id }) => events.push(`${run_id} ${pipe_path}`) }],
  });
  expect(result).toMatchObject({
    output: { concept: "native.Text", content: { text: "Hi" } },
    usage: { input_tokens: 5, cost_usd: 0.25 },
    model_calls: 1,
    run_id: "r7",
  });
  expect(events).toEqual(["r7 d.m,d.a", "r7 d.m"]);
  const body = {
    files: { "b.mthds": FILES["m/b.mthds"] },
    pipe_code: "d.m",
    inputs: { photo: { concept: "native.Image", content: { url: "data:image/png;base64,YWJj" } } },
  };
  expect(requests).toEqual([{ line: "POST /v1/execute", authorization: `Bearer ${KEY}`, body }]);
});

it.each([
  [[401, { code: "auth.invalid_credential", detail: `Bad key ${KEY}` }], { error_domain: "config", retryable: false }],
  [
    [
      429,
      { code: "provider.rate_limited", domain: "runtime", retry: "yes", location: { pipe: "a" } },
      { "retry-after": "9" },
    ],
    { error_domain: "runtime", retryable: true, pipe_code: "a", retry_after_seconds: 9 },
  ],
  [[422, { code: "input.missing", domain: "input", retry: "no" }], { error_domain: "input", code: "input.missing" }],
  [[504, "Gateway timeout"], { outcome_unknown: true, retryable: false }],
  [["drop"], { outcome_unknown: true, retryable: false }],
])("sends a run once, and keeps the key out of the result, on %j", async (reply, failure) => {
  const { run, requests } = await runner(reply);
  const result = await run();
  expect(result).toMatchObject(failure);
  expect([requests.length, JSON.stringify(result).includes(KEY)]).toEqual([1, false]);
});

it("follows no redirect", async () => {
  const other = await runner([200, DONE]);
  const { run } = await runner([307, {}, { location: `${other.url}/v1/execute` }]);
  expect(await run()).toMatchObject({ error_domain: "config" });
  expect(other.requests).toEqual([]);
});

it("says that nothing ran where the runner cannot be reached", async () => {
  const { run, server } = await runner();
  await once(server.close(), "close");
  expect(await run()).toMatchObject({ error_type: "RunnerUnreachableError", retryable: true });
});

it("starts a run, and asks about it again after a passing fault", async () => {
  const { run, requests } = await runner(
    [202, { pipeline_run_id: "r7", state: "STARTED" }],
    [200, { status: "running" }],
    [503, {}, { "retry-after": "0" }],
    ["drop"],
    [200, { status: "COMPLETED" }],
    [200, DONE],
  );
  expect(await run({ ...LIVE, start: true })).toMatchObject({ success: true, run_id: "r7", state: "STARTED" });
  expect(await run({ run_id: "r7" })).toMatchObject({ state: "RUNNING" });
  expect(await run({ run_id: "r7" })).toMatchObject({ state: "COMPLETED", output: { content: { text: "Hi" } } });
  expect(requests.map(({ line }) => line)).toEqual([
    "POST /v1/start",
    ...Array(4).fill("GET /v1/runs/r7/status"),
    "GET /v1/runs/r7/results",
  ]);
});

it("hands back a wait that is too long to sit out", async () => {
  const { run } = await runner([429, {}, { "retry-after": "600" }]);
  expect(await run({ run_id: "r7" })).toMatchObject({ retryable: true, retry_after_seconds: 600 });
});

it("says clearly that a runner cannot start, or that a run failed", async () => {
  const { run } = await runner(
    [501, { code: "runtime.unsupported" }],
    [200, { state: "FAILED", error: { code: "provider.failed", domain: "runtime", retry: "yes" } }],
  );
  expect(await run({ ...LIVE, start: true })).toMatchObject({
    error_domain: "config",
    message: expect.stringContaining("cannot start"),
  });
  expect(await run({ run_id: "r7" })).toMatchObject({ code: "provider.failed", state: "FAILED" });
  expect(await run({ run_id: "../version" })).toMatchObject({ error_type: "ArgumentError" });
});

const giving = (root, more = {}) => [200, { main_stuff_name: "x", pipe_output: { working_memory: { root }, ...more } }];

it("sends the packages that the method needs, under the names that the runner knows", async () => {
  const { run, requests } = await runner([200, DONE]);
  const files = {
    "METHODS.toml": manifest(
      "git.example/a/app",
      '[dependencies]\nw = { address = "git.example/a/kit", version = "1.0.0" }\n',
    ),
    "b.mthds": bundle({ m: sequence(TEXT, "Text", step("w->d.say", "x")) }, {}, { main_pipe: "m" }),
    ".mthds/methods/k/METHODS.toml": manifest("git.example/a/kit"),
    ".mthds/methods/k/k.mthds": bundle({ say: llm(TEXT) }, {}, { main_pipe: "say" }),
  };
  await run({ files, dry_run: false, inputs: { t: "x" } });
  const { body } = requests[0];
  expect(body.dependencies).toEqual({
    "git.example/a/kit/kit": {
      "METHODS.toml": files[".mthds/methods/k/METHODS.toml"],
      "k.mthds": files[".mthds/methods/k/k.mthds"],
    },
  });
  expect(body.files["b.mthds"]).toBe(files["b.mthds"].replace("w->", "git.example/a/kit/kit->"));
  expect(body.files["METHODS.toml"]).not.toContain("dependencies");
});

it.each([
  ["Order", { items: ["tea"] }, { items: ["tea"] }],
  ["Order", { items: [] }, { items: [] }],
  ["Order[]", { items: [{ items: ["tea"] }] }, [{ items: ["tea"] }]],
  ["Order[]", { items: [] }, []],
])("tells %s from a field named items, in %j", async (output, content, expected) => {
  const side = { concept: "d.Order", content: { items: [{ items: [] }] } };
  const { run } = await runner(giving({ x: { concept: "d.Order", content }, side }));
  const Order = { structure: { items: field("list", { item_type: "text" }) } };
  const result = await run({ content: bundle({ m: llm({}, output) }, { Order }), dry_run: false, with_memory: true });
  expect([result.output.content, result.working_memory.side.content]).toEqual([expected, [{ items: [] }]]);
});

it("takes the runner's word for what is a list, where it has no method to ask", async () => {
  const x = { stuff_code: "k", concept: "d.Order", content: { items: ["tea"] } };
  const nodes = [{ path: "d.m", pipe_code: "m", io: { outputs: [{ digest: "k", multiplicity: null }] } }];
  const { run } = await runner([200, { status: "COMPLETED" }], giving({ x }, { graph_spec: { nodes } }));
  expect((await run({ run_id: "r7" })).output.content).toEqual({ items: ["tea"] });
});

it("gives a stored file an address that opens, or says that it has none", async () => {
  const stored = (public_url) => ({
    concept: "native.Image",
    content: { url: "pipelex-storage://t/a.png", public_url },
  });
  const { run } = await runner(giving({ x: stored("https://files.example/a.png") }), giving({ x: stored(null) }));
  expect(await run()).toMatchObject({ output: { content: { url: "https://files.example/a.png" } }, notes: undefined });
  expect((await run()).notes).toEqual([expect.stringContaining("only the runner can open")]);
});

it("counts pages as pages", async () => {
  const tokens_usages = [
    { model_type: "extract", nb_tokens_by_category: { input: 2e6, output: 2e6 }, cost: null },
    { model_type: "llm", nb_tokens_by_category: { input: 1e6, output: 0 }, cost: 2 },
  ];
  const { run } = await runner(giving(DONE.pipe_output.working_memory.root, { tokens_usages }));
  expect((await run()).usage).toEqual({ input_tokens: 1e6, output_tokens: 0, pages: 2, cost_usd: 2 });
});

it("passes on how long to wait, and that a state may be old", async () => {
  const { run } = await runner(
    [200, { status: "RUNNING", degraded: true }, { "retry-after": "12" }],
    [200, { status: "COMPLETED" }],
    [202, {}, { "retry-after": "3" }],
  );
  expect(await run({ run_id: "r7" })).toMatchObject({
    degraded: true,
    retry_after_seconds: 12,
    notes: [expect.any(String)],
  });
  expect(await run({ run_id: "r7" })).toMatchObject({ state: "RUNNING", retry_after_seconds: 3 });
});

it("sends progress while the runner is silent", async () => {
  const { run, requests } = await runner(["stall"]);
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  const [cancel, messages] = [new AbortController(), []];
  const pending = run(LIVE, { signal: cancel.signal, progress: (message) => messages.push(message) });
  while (requests.length === 0) await new Promise((resolve) => setTimeout(resolve, 10));
  vi.advanceTimersByTime(10_000);
  cancel.abort();
  await pending;
  vi.advanceTimersByTime(10_000);
  expect(messages.filter((message) => message.startsWith("Waiting"))).toEqual(
    [5, 10].map((seconds) => `Waiting for the runner, ${seconds} s into the call`),
  );
});
