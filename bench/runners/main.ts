import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import type { Observer } from "../../src/index.js";
import { runMain, userPath } from "../support/command.js";
import { scratchFolder, writeFiles } from "../support/folders.js";
import { prepareRunners, RUNNER_KEY, startApi } from "./install.js";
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

const llm = (code: string, output: string, prompt: string): string =>
  `[pipe.${code}]\ntype = "PipeLLM"\ndescription = "d"\ninputs = { topic = "Text" }\noutput = "${output}"\nprompt = "${prompt}"\n`;

const BUNDLE = `domain = "live"\nmain_pipe = "both"
[concept.Card]\ndescription = "d"\nstructure = { title = "d", score = { type = "integer", description = "d", required = true } }
[pipe.both]\ntype = "PipeSequence"\ndescription = "d"\ninputs = { topic = "Text" }\noutput = "Card"
steps = [{ pipe = "greet", result = "greeting" }, { pipe = "grade", result = "card" }]
${llm("greet", "Text", "Greet $topic")}${llm("grade", "Card", "Grade $topic")}`;

const FILES = {
  "method/bundle.mthds": BUNDLE,
  "old/bundle.plx": `\uFEFFdomain = "old"\nmain_pipe = "greet"\n${llm("greet", "ImgGenPrompt", "Greet this: @topic")}`,
  "pdf/bundle.mthds":
    'domain = "pdf"\n[pipe.print]\ntype = "PipeDocGen"\ndescription = "d"\ninputs = { topic = "Text" }\noutput = "Document"\nformat = "pdf"\n',
  "python/bundle.mthds":
    'domain = "py"\n[pipe.shout]\ntype = "PipeFunc"\ndescription = "d"\ninputs = { topic = "Text" }\noutput = "Text"\nfunction_name = "loud.shout"\n',
  "python/loud.py": `from pipelex.core.memory.working_memory import WorkingMemory
from pipelex.core.stuffs.text_content import TextContent
from pipelex.system.registries.func_registry import pipe_func

@pipe_func()
def shout(working_memory: WorkingMemory) -> TextContent:
    print('{"stray": true}', end="")
    return TextContent(text=working_memory.get_stuff_as_str("topic").upper())
`,
};

await runMain(async () => {
  const { run } = (await import(join(process.cwd(), "dist/index.js"))) as typeof import("../../src/index.js");
  const provider = await startProvider();
  const env = await prepareRunners(venv, provider.url);
  const api = await startApi(env);
  const base = scratchFolder();
  writeFiles(base, FILES);
  let failures = 0;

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
      return { ...result, events } as Record<string, unknown>;
    };
    const check = async (
      name: string,
      result: Promise<Record<string, unknown>>,
      expected: object,
      also = (_: Record<string, unknown>): boolean => true,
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
    if (isLocal) {
      await check("Python that prints", live("tea", { path: "python" }), {
        output: { concept: "native.Text", content: { text: "TEA" } },
      });
      await check(
        "a document is kept",
        live("tea", { path: "pdf" }),
        { success: true },
        ({ output_files: files }) => Array.isArray(files) && existsSync(files[0]),
      );
      await check(
        "the time limit ends the child",
        live("STALL", { timeout_seconds: 20 }),
        { code: "runtime.timeout" },
        () => provider.hangUps === 1,
      );
    } else {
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
  }
  api.stop();
  provider.close();
  return failures === 0;
});
