import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { isTable } from "../../src/schemas/toml.js";
import { loadCases, type NamedCase, type ReferenceVerdict } from "../../test/quirks/case.js";
import { ask, type Question, validating } from "../agreement/reference.js";
import { executable, runMain, UsageError } from "../support/command.js";

interface Options {
  reference?: string;
  batch?: string;
  only: string;
}

interface Trial extends Question {
  readonly expected: unknown;
  /** The part of what the reference printed that the case is about. */
  readonly read: (output: unknown) => unknown;
}

const command = new Command("npm run quirks --")
  .description("Put the cases of test/quirks to the reference runtime, and name those whose answer has changed.")
  .option("--reference <path>", "the pipelex-agent to ask", executable)
  .option("--batch <path>", "a JSON-lines driver of the reference, used in its place for speed", executable)
  .option("--only <text>", "only the cases whose id holds this", "");

function verdictIn(output: unknown): ReferenceVerdict {
  if (!isTable(output) || output.is_valid === undefined) return "no verdict";
  return output.is_valid ? "valid" : "invalid";
}

/** A run prints its output's content, or a problem document. An invalid method says nothing of a run. */
function contentIn(output: unknown): unknown {
  if (!isTable(output)) return output;
  const runFailed = "code" in output && "next_step" in output && output.code !== "method.invalid";
  if (runFailed) return undefined;
  return Object.keys(output).join() === "items" ? output.items : output;
}

function trialsOf({ id, given }: NamedCase): Trial[] {
  if (given.kind === "run") {
    const inputs = JSON.stringify(given.inputs);
    const args = ["run", "bundle", id, "--dry-run", "--inputs", inputs, "--no-graph", "--format", "json"];
    return [{ id, files: given.files, args, expected: given.content, read: contentIn }];
  }
  if (given.kind === "ours" || given.reference === "varies") return [];
  return [{ id, files: given.files, args: validating(id), expected: given.reference, read: verdictIn }];
}

function describeChange({ id, expected }: Trial, output: unknown): string {
  const said = isTable(output) ? (output.errors ?? output.detail ?? output) : output;
  return `${id}: expected ${JSON.stringify(expected) ?? "a failure"}, and got ${JSON.stringify(said).slice(0, 400)}`;
}

await runMain(async () => {
  const { reference: agent, batch, only } = command.parse().opts<Options>();
  const reference = batch ? { batch } : agent ? { agent } : undefined;
  if (!reference) throw new UsageError("Name --reference or --batch.");
  const cases = (await loadCases()).filter(({ id }) => id.includes(only));
  if (cases.length === 0) throw new UsageError(`No case has '${only}' in its id.`);

  const trials = cases.flatMap(trialsOf);
  let changed = 0;
  for await (const { question, output } of ask(reference, trials)) {
    if (isDeepStrictEqual(question.read(output), question.expected)) continue;
    changed += 1;
    console.log(describeChange(question, output));
  }
  console.log(`${trials.length - changed} of ${trials.length} cases hold.`);
  const unasked = cases.filter((one) => trialsOf(one).length === 0).map(({ id }) => id);
  if (unasked.length > 0) console.log(`Not put to the reference, so to be tried by hand: ${unasked.join(", ")}.`);
  return changed === 0;
});
