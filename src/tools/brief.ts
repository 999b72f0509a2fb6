import { z } from "zod/v3";
import type { Item, VerdictResult } from "../schemas/results.js";

export const briefArgument = z.boolean().optional().describe("A short answer");

export type BriefItem = Omit<Item, "hint"> & { readonly hint?: string | undefined };

/** The fields that `brief` looks at, in a success or a failure of any tool that takes it. */
interface Fields extends Partial<VerdictResult> {
  readonly success?: boolean;
  readonly validation?: VerdictResult;
  readonly files?: Readonly<Record<string, string>>;
}

/** The arguments that ask for what `brief` would leave out. */
export interface Asked {
  readonly preview?: boolean | undefined;
  readonly with_prompts?: boolean | undefined;
  readonly trace_offset?: number | undefined;
}

const without = (fields: object, names: readonly string[]): object =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => !names.includes(name)));

/** An item with no hint has that of the last item of its `error_type`. */
function withoutRepeatedHints(items: readonly Item[]): BriefItem[] {
  const lastHints = new Map<string, string>();
  return items.map((item) => {
    const { hint, ...rest } = item;
    const repeats = lastHints.get(item.error_type) === hint;
    lastHints.set(item.error_type, hint);
    return repeats ? rest : item;
  });
}

function briefVerdict(fields: Fields): object {
  const { validation_errors: errors, warnings, pending_signatures: pending } = fields;
  const unneeded = ["validated_pipes", "validated_pipes_omitted", ...(pending?.length ? [] : ["pending_signatures"])];
  return {
    ...without(fields, unneeded),
    ...(errors && { validation_errors: withoutRepeatedHints(errors) }),
    ...(warnings && { warnings: withoutRepeatedHints(warnings) }),
  };
}

/** The text of a change is given once, and not at all if it is on disk. A preview is made for its diff. */
function unneededText({ files = {} }: Fields, { preview }: Asked): string[] {
  return [...(preview ? [] : ["diff"]), ...(Object.keys(files).length > 0 ? [] : ["files"])];
}

/** A failed run keeps its trace, which shows how it got there. */
function unneededTrace({ success }: Fields, { with_prompts, trace_offset }: Asked): string[] {
  const isWanted = !success || with_prompts || trace_offset !== undefined;
  return isWanted ? [] : ["trace", "trace_omitted", "trace_hint", "resolved_models"];
}

/** A result without what a good answer does not need. Every error and every warning stays. */
export function briefResult<Result extends object>(result: Result, asked: Asked): Result {
  const fields: Fields = result;
  const kept = without(briefVerdict(fields), [...unneededText(fields, asked), ...unneededTrace(fields, asked)]);
  return { ...kept, ...(fields.validation && { validation: briefVerdict(fields.validation) }) } as Result;
}
