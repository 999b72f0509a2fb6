import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { cutToFit, jsonBytes } from "../../src/runtime/text/json-size.js";
import { command, connect } from "../support/process.js";
import { project } from "../support/project.js";

const MIB = 2 ** 20;
const SHOUTING = `domain = "d"
main_pipe = "all"
[pipe.all]
type = "PipeSequence"
description = "All"
inputs = { words = "Text[]" }
output = "Text[]"
steps = [{ pipe = "shout", batch_over = "words", batch_as = "word", result = "shouts" }]
[pipe.shout]
type = "PipeCompose"
description = "Shout"
inputs = { word = "Text" }
output = "Text"
template = "{{ word.text }}{{ 'é\\"' * 300000 }}"
`;
const shouting = (count) => ({
  content: SHOUTING,
  inputs: { words: Array.from({ length: count }, (_, at) => `w${at}`) },
  with_memory: true,
  with_prompts: true,
});

it("cuts a large run under a 512 MB heap, and saves it whole when asked", async () => {
  const { call } = await connect(project(), { nodeFlags: ["--max-old-space-size=512"] });
  const result = await call("run", shouting(100));
  expect(result).toMatchObject({
    cut: ["output", "working_memory", "prompts"],
    cut_hint: expect.stringContaining("save_result"),
  });
  expect(JSON.stringify(result).length).toBeLessThan(3.1 * MIB);
  expect([result.output.content[0].text.slice(0, 4), result.working_memory.words.content.length]).toEqual([
    'w0é"',
    100,
  ]);
  const { result_file } = await call("run", { ...shouting(100), save_result: "all.json" });
  expect(statSync(result_file).size).toBeGreaterThan(2 * 100 * 1_200_000);
});

it("saves what the command and the library give, which is never cut", async () => {
  const own = project({ "b.mthds": SHOUTING });
  const { call } = await connect(own);
  await call("run", { ...shouting(3), save_result: "all.json" });
  const { success: _, ...whole } = await own.call("run", shouting(3));
  expect([JSON.parse(own.read("all.json")), whole.output.content.length]).toEqual([whole, 3]);
  const printed = await command(own, ["run", "b.mthds", "--inputs", JSON.stringify(shouting(3).inputs)]);
  expect(printed.json.output).toEqual(whole.output);
  expect(await call("run", { ...shouting(3), save_result: "b.mthds" })).toMatchObject({
    error_type: "FileExistsError",
  });
});

it("loses nothing of a large live run: it is saved unasked, or else given whole", async () => {
  const content = { items: [{ text: "x".repeat(2 * MIB) }] };
  const root = { shouts: { concept: "native.Text", content } };
  const reply = { main_stuff_name: "shouts", pipe_output: { working_memory: { root, aliases: {} } } };
  const runner = createServer((request, response) => request.resume() && response.end(JSON.stringify(reply)));
  await once(runner.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void runner.close());
  const runWith = async (...flags) => {
    const { call } = await connect(project(), {
      flags: ["--runner", `http://127.0.0.1:${runner.address().port}`, ...flags],
    });
    return call("run", { content: SHOUTING, inputs: { words: ["a"] }, dry_run: false });
  };
  const [saved, whole] = [await runWith(), await runWith("--read-only")];
  expect([saved.cut, whole.cut, whole.output.content]).toEqual([["output"], undefined, content.items]);
  expect(JSON.parse(readFileSync(saved.result_file, "utf8")).output).toEqual(whole.output);
});

it("keeps a value whole if it fits, and else stays near the bound", () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "grapheme" }), fc.integer({ min: 0, max: 200 }), (value, most) => {
      const json = JSON.stringify(value);
      const { kept, isCut } = cutToFit(value, most);
      expect(String(jsonBytes(value, MIB))).toBe(json);
      expect(cutToFit(value, 2 * Buffer.byteLength(json)).isCut).toBe(false);
      expect(JSON.stringify(kept) === json).toBe(!isCut);
      expect(Buffer.byteLength(JSON.stringify(kept))).toBeLessThan(most + 30);
    }),
  );
});
