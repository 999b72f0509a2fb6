#!/usr/bin/env node
// Behaves as pipelex-agent 0.92.2 was seen to: it waits on an open standard input, prints before its JSON, writes into
// the method's folder, and traces and stores under its working directory. The input `t` steers it.
import {
  appendFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";

const args = process.argv.slice(2);
const method = args[2];
readFileSync(0);
const inputs = JSON.parse(readFileSync(args[args.indexOf("--inputs") + 1], "utf8"));
const word = inputs.t.content.text;
const id = word.startsWith("draw") ? `r${process.pid}` : "r1";
const files = Object.fromEntries(readdirSync(method).map((name) => [name, readFileSync(`${method}/${name}`, "utf8")]));
const settings = existsSync(".pipelex/pipelex.toml") && !lstatSync(".pipelex/pipelex.toml").isSymbolicLink();
writeFileSync(
  process.env.FAKE_LOG,
  JSON.stringify({
    pid: process.pid,
    cwd: process.cwd(),
    files,
    key: process.env.MTHDS_API_KEY,
    greeting: process.env.GREETING,
    settings,
  }),
);

mkdirSync(`.pipelex/traces/${id}`, { recursive: true });
const trace = (event_kind, path, more) =>
  appendFileSync(
    `.pipelex/traces/${id}/primary.ndjson`,
    `${JSON.stringify({ pipeline_run_id: id, event_kind, path, ...more })}\n`,
  );
trace("pipe_start", "d.m", { pipe_ref: "d.m", pipe_type: "PipeSequence", pipe_data: { source: `${method}/b.mthds` } });
trace("pipe_start", "d.m/step_1", { pipe_ref: "d.a", pipe_type: "PipeLLM" });

function store(name, bytes) {
  const path = `.pipelex/storage/${id}/${name}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, bytes);
  return { url: `pipelex-storage://${id}/${name}`, public_url: pathToFileURL(path).href };
}

/** Makes an image and, as a function would, some files. Then it ends as the second word says. */
async function draw(ending) {
  const image = store("generated/a.png", word);
  const root = { x: { concept: "native.Image", content: { ...image, caption: `<img src="${image.url}">` } } };
  if (inputs.scan)
    root.scan = { concept: "native.Document", content: store("assets/k.pdf", readFileSync(inputs.scan.content.url)) };
  if (existsSync("data.txt")) writeFileSync("copy.txt", readFileSync("data.txt"));
  if (ending === "beside")
    for (const name of ["new.txt", "count.txt", "ignored.log"]) appendFileSync(`${method}/${name}`, "+");
  trace("usage_report", "d.m/step_1", {
    tokens_usage: { model_type: "llm", nb_tokens_by_category: { input: 4, output: 2 } },
  });
  trace("pipe_end_success", "d.m/step_1", { output_spec: { data: image } });
  if (ending === "untraced") rmSync(".pipelex/traces", { recursive: true });
  await sleep(ending === "stall" ? 60_000 : 400);
  if (ending === "fail") {
    console.error(JSON.stringify({ code: "provider.failed" }));
    process.exit(1);
  }
  const by_model = [
    { model_type: "extract", nb_tokens_input: 3e6, nb_tokens_output: 3e6 },
    { model_type: "search", nb_tokens_input: 1e6, nb_tokens_output: 1e6 },
    { model_type: "img_gen", nb_tokens_input: 40, nb_tokens_output: 900 },
  ];
  console.log(JSON.stringify({ working_memory: { root, aliases: { main_stuff: "x" } }, cost_report: { by_model } }));
}

if (word.startsWith("draw")) await draw(word.split(" ")[1]);
else if (word === "stall") {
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
