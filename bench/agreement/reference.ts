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

function labelOf(generated: Case, output: unknown): Label {
  const base = { id: generated.id, slips: [...generated.slips], files: generated.files };
  const answer = answerSchema.safeParse(output).data;
  if (!answer) return { ...base, expect: {}, message: String(output).trim().slice(-500) };
  const { is_valid, is_runnable, errors, code, detail } = answer;
  if (is_valid === undefined) return { ...base, expect: {}, message: `${code}: ${detail}` };
  if (is_valid) return { ...base, expect: { is_valid, is_runnable } };
  const codes = [...new Set(errors.flatMap((error) => error.code ?? []))].sort();
  return { ...base, expect: { is_valid, codes }, message: errors[0]?.detail ?? detail };
}

/** A command for the reference. It runs beside a folder named `id`, which holds the files. */
export interface Question {
  readonly id: string;
  readonly files: Readonly<Record<string, string>>;
  readonly args: readonly string[];
  /** It runs inside that folder instead, with these variables. A batch driver, which starts once, cannot take it. */
  readonly ownStart?: { readonly env?: Readonly<Record<string, string>> } | undefined;
}

type Answers<Asked> = AsyncGenerator<{ question: Asked; output: unknown }>;

const parsed = (output: unknown): unknown => (typeof output === "string" ? (jsonIn(output) ?? output) : output);

async function* askOneByOne<Asked extends Question>(
  agent: string,
  questions: readonly Asked[],
  cwd: string,
): Answers<Asked> {
  for (const question of questions) {
    const { id, ownStart } = question;
    const start = ownStart ? { cwd: join(cwd, id), env: { ...ownStart.env } } : { cwd };
    const options = { ...start, all: true, reject: false, stdin: "ignore", timeout: COMMAND_TIMEOUT_MS } as const;
    const result = await execa(agent, question.args, options);
    if (result.code) throw new UsageError(`--reference: cannot start ${agent} (${result.code}).`);
    yield { question, output: parsed(result.all) };
  }
}

async function* askInBatch<Asked extends Question>(
  driver: string,
  questions: readonly Asked[],
  cwd: string,
): Answers<Asked> {
  const waiting = new Map(questions.map((question) => [question.id, question]));
  const input = questions.map(({ id, args }) => `${JSON.stringify({ id, args })}\n`).join("");
  const child = execa(driver, { cwd, input, reject: false, buffer: { stdout: false } });
  for await (const line of child) {
    const answer = batchLineSchema.safeParse(jsonIn(line)).data;
    const question = answer && waiting.get(answer.id);
    if (question && waiting.delete(question.id)) yield { question, output: parsed(answer.out) };
  }
  const { shortMessage = "It ended without an error.", stderr = "" } = await child;
  if (waiting.size > 0) {
    throw new UsageError(
      `--batch: ${driver} left ${waiting.size} cases unanswered. ${shortMessage}\n${stderr.slice(-500)}`,
    );
  }
}

/** What the reference prints for each question: parsed where it is JSON, else as text. */
export async function* ask<Asked extends Question>(reference: Reference, questions: readonly Asked[]): Answers<Asked> {
  for (let start = 0; start < questions.length; start += CASES_PER_START) {
    const share = questions.slice(start, start + CASES_PER_START);
    const folder = scratchFolder();
    for (const { id, files } of share) writeFiles(join(folder, id), files);
    yield* "batch" in reference
      ? askInBatch(reference.batch, share, folder)
      : askOneByOne(reference.agent, share, folder);
    rmSync(folder, { recursive: true, force: true });
  }
}

export const validating = (id: string): string[] => ["validate", "bundle", id, "--format", "json"];

export async function* labelCases(reference: Reference, cases: readonly Case[]): AsyncGenerator<Label> {
  const questions = cases.map((generated) => ({ ...generated, args: validating(generated.id) }));
  for await (const { question, output } of ask(reference, questions)) yield labelOf(question, output);
}
