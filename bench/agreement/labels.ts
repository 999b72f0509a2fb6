import { appendFileSync, existsSync, mkdirSync, readFileSync, truncateSync } from "node:fs";
import { dirname } from "node:path";
import { z } from "zod/v3";
import { UsageError } from "../support/command.js";

const labelSchema = z.object({
  id: z.string(),
  slips: z.array(z.string()).default([]),
  files: z.record(z.string()),
  /** Empty where the reference reached no verdict. */
  expect: z.object({
    is_valid: z.boolean().optional(),
    is_runnable: z.boolean().optional(),
    codes: z.array(z.string()).optional(),
  }),
  /** The reference's first message. */
  message: z.string().optional(),
});

export type Label = z.output<typeof labelSchema>;

function parseLabel(line: string, place: string): Label {
  try {
    return labelSchema.parse(JSON.parse(line));
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    throw new UsageError(`${place} is not a label: ${issue ? `${issue.path.join(".")}: ${issue.message}` : error}`);
  }
}

/** A last line with no line break is one that is still being written, or whose writer was stopped. */
export function readLabels(file: string): Label[] {
  if (!existsSync(file)) return [];
  const lines = readFileSync(file, "utf8").split("\n").slice(0, -1);
  return lines.flatMap((line, index) => (line ? [parseLabel(line, `${file}:${index + 1}`)] : []));
}

/** Drops a half-written last line, and gives the function that adds a label. */
export function labelWriter(file: string): (label: Label) => void {
  mkdirSync(dirname(file), { recursive: true });
  if (existsSync(file)) truncateSync(file, readFileSync(file).lastIndexOf("\n") + 1);
  return (label) => appendFileSync(file, `${JSON.stringify(label)}\n`);
}
