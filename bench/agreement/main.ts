import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { executable, runMain, UsageError, userPath, wholeNumber } from "../support/command.js";
import { writeFiles } from "../support/folders.js";
import { startServer } from "../support/server.js";
import { caseId, generateCase } from "./cases.js";
import { type Comparison, isMiss, OUTCOMES, outcomeOf, summaryOf, verdictSchema } from "./compare.js";
import { type Label, labelWriter, readLabels } from "./labels.js";
import { labelCases } from "./reference.js";

interface Options {
  seed: number;
  cases: number;
  reference?: string;
  batch?: string;
  labels?: string;
  labelOnly?: true;
  out?: string;
}

const MISSES_SHOWN = 20;

const command = new Command("npm run agreement --")
  .description("Compare our verdict with the reference runtime's on generated methods.")
  .option("--seed <number>", "which cases to generate", wholeNumber(0), 1)
  .option("--cases <number>", "how many", wholeNumber(1), 300)
  .option("--reference <path>", "the pipelex-agent to compare with", executable)
  .option("--batch <path>", "a JSON-lines driver of the reference, used in its place for speed", executable)
  .option("--labels <file>", "keep the reference's answers here, and ask only for those that it lacks", userPath)
  .option("--label-only", "fill the labels file, and compare nothing")
  .option("--out <file>", "write each case on which the two differ, as JSON lines", userPath);

/** A kept label holds its own files, so it stays true when the generator changes. */
async function gatherLabels({ seed, cases, reference: agent, batch, labels: file }: Options): Promise<Label[]> {
  const ids = new Set(Array.from({ length: cases }, (_, index) => caseId(seed, index)));
  const labels = (file ? readLabels(file) : []).filter(({ id }) => ids.delete(id));
  if (ids.size === 0) return labels;
  const reference = batch ? { batch } : agent ? { agent } : undefined;
  if (!reference) {
    if (labels.length === 0) throw new UsageError(`Seed ${seed} has no labels yet: name --reference or --batch.`);
    console.error(`${ids.size} cases have no label and are left out: name --reference or --batch to label them.`);
    return labels;
  }
  const keep = file ? labelWriter(file) : undefined;
  for await (const label of labelCases(reference, [...ids].map(generateCase))) {
    keep?.(label);
    if (labels.push(label) % 100 === 0) console.error(`Labelled ${labels.length} of ${cases}`);
  }
  return labels;
}

async function compareAll(labels: readonly Label[]): Promise<Comparison[]> {
  const server = await startServer();
  const comparisons: Comparison[] = [];
  for (const label of labels) {
    // On disk, as the reference has it: inline files cannot have every name.
    writeFiles(join(server.root, label.id), label.files);
    const ours = verdictSchema.parse(await server.call("validate", { path: label.id }));
    comparisons.push({ label, ours, outcome: outcomeOf(label, ours) });
  }
  await server.stop();
  return comparisons;
}

function describe({ label, ours, outcome }: Comparison): string {
  const reason = ours.is_valid ? label.message : (ours.validation_errors[0] ?? ours).message;
  return `${label.id} ${OUTCOMES[outcome]}: ${reason ?? ""}`.replaceAll("\n", " ").slice(0, 240);
}

await runMain(async () => {
  const options = command.parse().opts<Options>();
  if (options.labelOnly && !options.labels) throw new UsageError("--label-only needs --labels, or nothing is kept.");
  const labels = await gatherLabels(options);
  if (options.labelOnly) return true;
  const comparisons = await compareAll(labels);
  const misses = comparisons.filter(isMiss);
  for (const miss of misses.slice(0, MISSES_SHOWN)) console.log(describe(miss));
  if (misses.length > MISSES_SHOWN) console.log(`And ${misses.length - MISSES_SHOWN} more: --out writes them all.`);
  console.log(summaryOf(comparisons));
  if (options.out) {
    const differing = comparisons.filter((comparison) => isMiss(comparison) || comparison.outcome === "other_code");
    const lines = differing.map(({ label, ours, outcome }) => `${JSON.stringify({ ...label, outcome, ours })}\n`);
    writeFileSync(options.out, lines.join(""));
  }
  return misses.length === 0;
});
