import { rmSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { z } from "zod/v3";
import { UsageError } from "../support/command.js";
import { scratchFolder, writeFiles } from "../support/folders.js";
import type { Case } from "./cases.js";
import type { Label } from "./labels.js";

/** The user's `pipelex-agent`, or a driver that puts many commands to one started runtime. */
export type Reference = { readonly agent: string } | { readonly batch: string };

const CASES_PER_START = 500;
const COMMAND_TIMEOUT_MS = 120_000;

const problemSchema = z.object({ code: z.string().optional(), detail: z.string().optional() });
const answerSchema = problemSchema.extend({
  is_valid: z.boolean().optional(),
  is_runnable: z.boolean().optional(),
  errors: z.array(problemSchema).default([]),
});
const batchLineSchema = z.object({ id: z.string(), out: z.unknown() });

/** Python's warnings may stand before or after the JSON. */
function jsonIn(text: string): unknown {
  try {
    return JSON.parse(/^\{.*\}$/ms.exec(text)?.[0] ?? "");
  } catch {
    return undefined;
  }
}

/** `output` is what the command printed, as text or parsed. */
function labelOf(generated: Case, output: unknown): Label {
  const base = { id: generated.id, slips: [...generated.slips], files: generated.files };
  const answer = answerSchema.safeParse(typeof output === "string" ? jsonIn(output) : output).data;
  if (!answer) return { ...base, expect: {}, message: String(output).trim().slice(-500) };
  const { is_valid, is_runnable, errors, code, detail } = answer;
  if (is_valid === undefined) return { ...base, expect: {}, message: `${code}: ${detail}` };
  if (is_valid) return { ...base, expect: { is_valid, is_runnable } };
  const codes = [...new Set(errors.flatMap((error) => error.code ?? []))].sort();
  return { ...base, expect: { is_valid, codes }, message: errors[0]?.detail ?? detail };
}

const argumentsFor = (id: string): string[] => ["validate", "bundle", id, "--format", "json"];

async function* askOneByOne(agent: string, cases: readonly Case[], cwd: string): AsyncGenerator<Label> {
  for (const generated of cases) {
    const options = { cwd, all: true, reject: false, stdin: "ignore", timeout: COMMAND_TIMEOUT_MS } as const;
    const result = await execa(agent, argumentsFor(generated.id), options);
    if (result.code) throw new UsageError(`--reference: cannot start ${agent} (${result.code}).`);
    yield labelOf(generated, result.all);
  }
}

async function* askInBatch(driver: string, cases: readonly Case[], cwd: string): AsyncGenerator<Label> {
  const waiting = new Map(cases.map((generated) => [generated.id, generated]));
  const input = cases.map(({ id }) => `${JSON.stringify({ id, args: argumentsFor(id) })}\n`).join("");
  const child = execa(driver, { cwd, input, reject: false, buffer: { stdout: false } });
  for await (const line of child) {
    const answer = batchLineSchema.safeParse(jsonIn(line)).data;
    const generated = answer && waiting.get(answer.id);
    if (generated && waiting.delete(generated.id)) yield labelOf(generated, answer.out);
  }
  const { shortMessage = "It ended without an error.", stderr = "" } = await child;
  if (waiting.size > 0) {
    throw new UsageError(
      `--batch: ${driver} left ${waiting.size} cases unanswered. ${shortMessage}\n${stderr.slice(-500)}`,
    );
  }
}

export async function* labelCases(reference: Reference, cases: readonly Case[]): AsyncGenerator<Label> {
  for (let start = 0; start < cases.length; start += CASES_PER_START) {
    const share = cases.slice(start, start + CASES_PER_START);
    const folder = scratchFolder();
    for (const { id, files } of share) writeFiles(join(folder, id), files);
    yield* "batch" in reference
      ? askInBatch(reference.batch, share, folder)
      : askOneByOne(reference.agent, share, folder);
    rmSync(folder, { recursive: true, force: true });
  }
}
