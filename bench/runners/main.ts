import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { execa } from "execa";
import type { Observer } from "../../src/index.js";
import { runMain, userPath } from "../support/command.js";
import { scratchFolder, writeFiles } from "../support/folders.js";
import { prepareRunners, RUNNER_KEY, startApi } from "./install.js";
import { FILES } from "./methods.js";
import { CARD, GREETING, startProvider } from "./provider.js";

const { venv } = new Command("npm run test:runners --")
  .description("Run methods through the real pipelex-agent and pipelex-api, against a stand-in provider.")
  .option(
    "--venv <folder>",
    "where the runners are, or are to be installed",
    userPath,
    join(process.cwd(), "node_modules/.cache/runners"),
  )
  .parse()
  .opts<{ venv: string }>();

type Result = Record<string, unknown>;

const textAt = (path: unknown): string =>
  typeof path === "string" && existsSync(path) ? readFileSync(path, "latin1") : "";
const isPdf = (path: unknown): boolean => textAt(path).startsWith("%PDF");
const urlOf = ({ output }: Result): unknown => (output as { content?: { url?: unknown } } | undefined)?.content?.url;

await runMain(async () => {
  const { call, run } = (await import(join(process.cwd(), "dist/index.js"))) as typeof import("../../src/index.js");
  const provider = await startProvider();
  const env = await prepareRunners(venv, provider.url);
  const api = await startApi(env);
  const base = scratchFolder();
  writeFiles(base, FILES);
  let failures = 0;
  const vendored = await call("package", { action: "vendor", path: "vendored", inline: true }, { base, env });
  assert.equal(vendored.success, true, JSON.stringify(vendored));
  const agent = async (...args: string[]): Promise<Result> => {
    const options = { cwd: scratchFolder(), env, extendEnv: false, stdin: "ignore", reject: false } as const;
    const { exitCode, stderr } = await execa("pipelex-agent", [...args, "--format", "json"], options);
    return { exitCode, stderr };
  };

  for (const runner of ["pipelex", api.url]) {
    const isLocal = runner === "pipelex";
    const live = async (topic: string, more: object = {}, key = RUNNER_KEY) => {
      const events: string[] = [];
      const note = (name: string) => (event: { pipe_ref: string }) => events.push(`${name} ${event.pipe_ref}`);
      const observer: Observer = { before: note("before"), success: note("success"), failure: note("failure") };
      const result = await run(
        { path: "method", dry_run: false, inputs: { topic }, ...more },
        { base, runner, observers: [observer], env: { ...env, MTHDS_API_KEY: key } },
      );
      return { ...result, events } as Result;
    };
    const check = async (
      name: string,
      result: Promise<Result>,
      expected: object,
      also = (_: Result): boolean => true,
    ): Promise<void> => {
      const got = await result;
      try {
        assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, got[key]])), expected);
        assert.ok(also(got));
        console.log(`ok    ${isLocal ? "pipelex-agent" : "pipelex-api  "}  ${name}`);
      } catch {
        failures++;
        console.log(`FAIL  ${runner}  ${name}: ${JSON.stringify(got)}`);
      }
    };
    const text = { output: { concept: "native.Text", content: { text: GREETING } } };
    const failed = (code: string, error_domain: string, retryable: boolean) => ({
      code,
      error_domain,
      retryable,
      pipe_stack: ["live.both", "live.greet"],
    });
    const events = [
      "before live.both",
      "before live.greet",
      "success live.greet",
      "before live.grade",
      "success live.grade",
      "success live.both",
    ];

    await check("text", live("tea", { pipe: "greet" }), text);
    await check(
      "structured, with usage and events",
      live("tea"),
      { output: { concept: "live.Card", content: CARD }, model_calls: 2, events },
      ({ usage }) => /"input_tokens":40,"output_tokens":20,"cost_usd":0\.\d/.test(JSON.stringify(usage)),
    );
    await check("an old .plx with a byte order mark", live("tea", { path: "old", legacy: true }), text);
    await check(
      "the provider refuses its key",
      live("REFUSE_401"),
      failed("provider.credential_refused", "config", false),
    );
    await check("the provider limits the rate", live("REFUSE_429"), failed("provider.rate_limited", "runtime", true));
    await check("the provider is down", live("REFUSE_500"), failed("provider.failed", "runtime", true));
    await check("start is refused clearly", live("tea", { start: true }), {
      code: "runtime.unsupported",
      error_domain: "config",
    });
    await check("a vendored dependency, with its own", live("tea", { path: "vendored" }), { ...text, warnings: [] });
    await check("a dependency that is only declared", live("tea", { path: "declared" }), text);

    const printed = await live("tea", { path: "pdf" });
    await check("a document has an address that opens", Promise.resolve(printed), { success: true }, (got) =>
      isPdf(urlOf(got)),
    );
    await check(
      "pages are no tokens, and an input is no output",
      live("", { path: "pdf", pipe: "read", inputs: { file: urlOf(printed) } }),
      { success: true, output_files: undefined },
      ({ usage }) => JSON.stringify(usage).startsWith('{"input_tokens":0,"output_tokens":0,"pages":1'),
    );
    const orders = [{ items: ["tea"] }, { items: [] }];
    await check(
      "a list of a concept with a field named items",
      live("", { path: "orders", pipe: "all", inputs: { orders: { concept: "orders.Order", content: orders } } }),
      { output: { concept: "orders.Order", content: orders } },
    );
    const halfDone = live("REFUSE_401", { path: "pdf", pipe: "both" });
    const refused = { code: "provider.credential_refused", pipe_stack: ["pdf.both", "pdf.greet"] };
    if (isLocal) {
      await check(
        "a failed run's document is kept",
        halfDone,
        refused,
        ({ output_files: files, finished_steps_file: steps }) =>
          Array.isArray(files) && isPdf(files[0]) && textAt(steps).includes("pdf.print"),
      );
      await check(
        "Python prints, reads the project and writes files",
        live("tea", { path: "python" }),
        {
          output: { concept: "native.Text", content: { text: "TEA!" } },
          output_files: [join(base, "python/beside.txt")],
        },
        () => ["data/shouted.txt", "python/beside.txt"].every((name) => textAt(join(base, name)) === "TEA!"),
      );
      const folder = join(base, "vendored");
      await check("by itself, it validates a vendored method", agent("validate", "bundle", folder), { exitCode: 0 });
      await check("and dry-runs it", agent("run", "bundle", folder, "--dry-run", "--mock-inputs", "--no-graph"), {
        exitCode: 0,
      });
      await check(
        "the time limit ends the child",
        live("STALL", { timeout_seconds: 20 }),
        { code: "runtime.timeout" },
        () => provider.hangUps === 1,
      );
    } else {
      const stored = (): string[] =>
        readdirSync(api.folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith("print.pdf"));
      const before = stored().length;
      await check(
        "a failed run's document stays with the runner",
        halfDone,
        refused,
        () => stored().length === before + 1,
      );
      await check("the runner refuses our key", live("tea", {}, "wrong"), {
        code: "auth.invalid_credential",
        error_domain: "config",
        retryable: false,
      });
      await check("Python is refused", live("tea", { path: "python" }), {
        code: "pipelex.deployment.custom_code_requires_sandbox",
      });
    }
    assert.deepEqual(readdirSync(join(base, "method")), ["bundle.mthds"]);
    assert.equal(existsSync(join(base, ".pipelex")), false);
  }
  api.stop();
  provider.close();
  return failures === 0;
});
