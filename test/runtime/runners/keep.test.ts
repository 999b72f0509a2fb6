import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { bundle, llm, sequence, step, TEXT } from "../../support/methods.js";
import { live, METHOD, withAgent } from "./agent.js";

const textAt = (path) => readFileSync(path, "utf8");

it("keeps what a run made under addresses that open, and lists no input", async () => {
  const inputs = { ...TEXT, scan: "Document" };
  const method = bundle({ m: sequence(inputs, "Text", step("a", "x")), a: llm(inputs) }, {}, { main_pipe: "m" });
  const { call, root } = withAgent({ "m/b.mthds": method, "in.pdf": "%PDF" });
  const result = await call("run", live("", { inputs: { t: "draw", scan: "in.pdf" }, with_memory: true }));
  const kept = join(root, "m/results", result.run_id, "generated/a.png");
  const { href } = pathToFileURL(kept);
  expect([result.output_files, textAt(kept)]).toEqual([[kept], "draw"]);
  expect(result.output.content).toEqual({ url: kept, public_url: href, caption: `<img src="${href}">` });
  expect(result.working_memory.scan.content.url).toBe(join(root, "in.pdf"));
  expect(result.usage).toEqual({ input_tokens: 40, output_tokens: 900, pages: 3 });
  expect(readdirSync(root)).toEqual(["in.pdf", "m"]);
});

it.each([
  ["fail", "provider.failed"],
  ["stall", "runtime.cancelled"],
])("keeps the files, the finished steps and the count of tokens on %s", async (ending, code) => {
  const cancel = new AbortController();
  const observers = [{ success: () => ending === "stall" && cancel.abort() }];
  const result = await withAgent().call("run", live(`draw ${ending}`), { signal: cancel.signal, observers });
  expect(result).toMatchObject({ code, usage: { input_tokens: 4, output_tokens: 2 } });
  expect(result.output_files.map(textAt)).toEqual([`draw ${ending}`]);
  expect(JSON.parse(textAt(result.finished_steps_file))).toMatchObject([
    { pipe_ref: "d.a", output: { content: { url: result.output_files[0] } } },
  ]);
});

it("lets a function read and write the project, and brings back what it writes beside itself", async () => {
  const { call, read } = withAgent({
    "m/b.mthds": METHOD,
    "m/count.txt": "1",
    "m/ignored.log": "mine",
    ".gitignore": "",
    "m/.gitignore": "*.log",
    "data.txt": "rows",
  });
  const { run_id, output_files } = await call("run", live("draw beside"));
  const names = ["copy.txt", "m/new.txt", "m/count.txt", "m/ignored.log", `m/results/${run_id}/method/ignored.log`];
  expect(names.map(read)).toEqual(["rows", "+", "1+", "mine", "+"]);
  expect(output_files).toHaveLength(4);
});

it("keeps apart runs at once, and leaves the traces of others", async () => {
  const { call, root } = withAgent({ "m/b.mthds": METHOD, ".pipelex/traces/old/t.ndjson": "{}\n" });
  const words = ["draw one", "draw two", "draw three"];
  const results = await Promise.all(words.map((word) => call("run", live(word))));
  expect(results.map(({ output_files, trace }) => [output_files.map(textAt), trace.length])).toEqual(
    words.map((word) => [[word], 2]),
  );
  expect(readdirSync(join(root, ".pipelex"), { recursive: true }).sort()).toEqual([
    "traces",
    "traces/old",
    "traces/old/t.ndjson",
  ]);
});

it("works where the method's own settings are", async () => {
  const { call, root, started } = withAgent({
    "p/m/b.mthds": METHOD,
    "p/.pipelex/pipelex.toml": "",
    ".env": "GREETING=hi",
  });
  await call("run", live("x", { path: "p/m" }));
  expect(started()).toMatchObject({ cwd: join(root, "p"), greeting: "hi" });
});

it.each(["draw", "draw untraced"])(
  "writes and links nothing in a read-only project, and keeps the files of %s",
  async (word) => {
    const files = { "m/b.mthds": METHOD, ".pipelex/pipelex.toml": "", ".env": "GREETING=hi" };
    const { call, root, started } = withAgent(files);
    const {
      output_files: [kept],
      notes,
    } = await call("run", live(word), { readOnly: true });
    const folder = dirname(dirname(kept));
    expect([textAt(kept), notes]).toEqual([word, [expect.stringContaining(folder)]]);
    rmSync(folder, { recursive: true });
    expect(started()).toMatchObject({ settings: true, greeting: "hi" });
    expect(readdirSync(root, { recursive: true }).sort()).toEqual([".pipelex", "m", ...Object.keys(files)].sort());
  },
);
