#!/usr/bin/env node
// Behaves as pipelex-agent 0.92.2 was seen to: it waits on an open standard input, prints before its JSON, writes into
// the method's folder, and traces under its working directory. The input `t` steers it.
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const args = process.argv.slice(2);
const method = args[2];
readFileSync(0);
const word = JSON.parse(readFileSync(args[args.indexOf("--inputs") + 1], "utf8")).t.content.text;
const files = Object.fromEntries(readdirSync(method).map((name) => [name, readFileSync(`${method}/${name}`, "utf8")]));
writeFileSync(
  process.env.FAKE_LOG,
  JSON.stringify({ pid: process.pid, cwd: process.cwd(), files, key: process.env.MTHDS_API_KEY }),
);

mkdirSync(".pipelex/traces/r1", { recursive: true });
const trace = (event_kind, path, more) =>
  appendFileSync(
    ".pipelex/traces/r1/primary.ndjson",
    `${JSON.stringify({ pipeline_run_id: "r1", event_kind, path, ...more })}\n`,
  );
trace("pipe_start", "d.m", { pipe_ref: "d.m", pipe_type: "PipeSequence" });
trace("pipe_start", "d.m/step_1", { pipe_ref: "d.a", pipe_type: "PipeLLM" });

if (word === "stall") {
  process.on("SIGTERM", () => {});
  setInterval(() => {}, 1000);
} else if (word === "crash") process.exit(139);
else if (word.includes(" ")) {
  const [code, domain, retry] = word.split(" ");
  console.error(
    `A warning {\n${JSON.stringify({ code, domain, retry, detail: "It failed.", location: { pipe: "a", path: ["m", "a"] } }, null, 2)}`,
  );
  process.exitCode = 1;
} else {
  const content = { items: [{ text: `Hello, ${word}` }] };
  trace("usage_report", "d.m/step_1");
  for (const path of ["d.m/step_1", "d.m"]) trace("pipe_end_success", path, { output_spec: { data: content } });
  mkdirSync(`${method}/results`);
  const working_memory = { root: { x: { concept: "native.Text", content } }, aliases: { main_stuff: "x" } };
  const cost_report = { total_cost: 0.5, by_model: [{ nb_tokens_input: 7, nb_tokens_output: 3 }] };
  console.log(
    `{\n  "stray": 1\n}\nno line break${JSON.stringify({ main_stuff: {}, working_memory, cost_report }, null, 2)}`,
  );
}
