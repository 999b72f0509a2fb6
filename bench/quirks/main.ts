import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { z } from "zod/v3";
import { isTable } from "../../src/schemas/toml.js";
import { fieldsIn, loadCases, type NamedCase, type ReferenceVerdict } from "../../test/quirks/case.js";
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
  .option(
    "--batch <path>",
    "a JSON-lines driver of the reference, for speed; a few cases still need --reference",
    executable,
  )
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

const templateSchema = z.object({ inputs: z.record(z.object({ content: z.object({}).passthrough() })) });

function templateIn(output: unknown): unknown {
  const template = templateSchema.safeParse(output).data;
  return template && fieldsIn(template.inputs);
}

function trialsOf({ id, given }: NamedCase): Trial[] {
  if (given.kind === "ours") return [];
  const { files, ownStart } = given;
  const [question, folder] = [{ id, files, ownStart }, ownStart ? "." : id];
  if (given.kind === "run") {
    const inputs = JSON.stringify(given.inputs);
    const args = ["run", "bundle", folder, "--dry-run", "--inputs", inputs, "--no-graph", "--format", "json"];
    return [{ ...question, args, expected: given.content, read: contentIn }];
  }
  if (given.kind === "template")
    return [
      { ...question, args: ["inputs", "bundle", folder, "--explicit"], expected: given.fields, read: templateIn },
    ];
  if (given.reference === "varies") return [];
  return [{ ...question, args: validating(folder), expected: given.reference, read: verdictIn }];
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

  const trials = cases.flatMap(trialsOf).filter(({ ownStart }) => agent || !ownStart);
  const rounds = [
    ask(
      reference,
      trials.filter(({ ownStart }) => !ownStart),
    ),
  ];
  if (agent)
    rounds.push(
      ask(
        { agent },
        trials.filter(({ ownStart }) => ownStart),
      ),
    );
  let changed = 0;
  for (const round of rounds) {
    for await (const { question, output } of round) {
      if (isDeepStrictEqual(question.read(output), question.expected)) continue;
      changed += 1;
      console.log(describeChange(question, output));
    }
  }
  console.log(`${trials.length - changed} of ${trials.length} cases hold.`);
  const unasked = cases.map(({ id }) => id).filter((id) => !trials.some((trial) => trial.id === id));
  if (unasked.length > 0) console.log(`Not put to the reference, so to be tried by hand: ${unasked.join(", ")}.`);
  return changed === 0;
});
