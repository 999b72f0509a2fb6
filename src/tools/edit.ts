import { z } from "zod/v3";
import { type Change, OPS } from "../runtime/authoring/edit/change.js";
import { itemOf } from "../runtime/diagnostics/report.js";
import { warningsShape } from "../schemas/results.js";
import { parseJsonArgument } from "./arguments.js";
import { briefArgument } from "./brief.js";
import { changedShape, saveChanges } from "./changed-files.js";
import { checkedSources, loadSources, methodShape } from "./method.js";
import { defineTool } from "./tool.js";
import { verdictOf } from "./verdict.js";

const MOST_WARNINGS = 30;

/** Hosts send a key that is not set as null. */
const optionalText = z.preprocess((value) => value ?? undefined, z.string().optional());

/** A command line gives each change, or the whole list, as JSON text. */
function listOfChanges(given: unknown): unknown {
  if (given === undefined) return given;
  return [given].flat().flatMap((item) => (typeof item === "string" ? parseJsonArgument("changes", item) : item));
}

const changeSchema = z
  .object({
    op: z.enum(OPS),
    target: optionalText,
    value: z.union([z.string(), z.unknown()]).optional(),
    to: optionalText,
    old: optionalText,
    new: optionalText,
    file: optionalText,
  })
  .strict();

export const editTool = defineTool({
  name: "edit",
  description:
    "Change a method in place, keeping comments; all changes or none. target is a dotted path: pipe.draft.model, pipe.go.steps.1, concept.Bill.structure.total. Ops: set value (a key, or a whole pipe or concept); remove; insert value (before a list's index); replace old by new in a string; rename to (a pipe, concept, field, input, step result or domain, with every use); move to another bundle; format. Returns a diff and the new verdict.",
  input: {
    ...methodShape,
    changes: z
      .preprocess(listOfChanges, z.array(changeSchema).min(1))
      .describe("A list of {op, target, value, to, old, new}; add file if several have the target") as z.ZodType<
      readonly Change[]
    >,
    preview: z.boolean().optional().describe("Write nothing"),
    align: z.boolean().optional().describe("Carry new or dropped inputs up through callers"),
    brief: briefArgument,
  },
  output: { ...changedShape, ...warningsShape },
  effects: { writes: true, destructive: true, openWorld: false },
  async handler(args, context) {
    const { editMethod } = await import("../runtime/authoring/edit/edit-method.js");
    const { sources, deck } = loadSources(args, context);
    const edited = editMethod(sources, args.changes, args.align ? { deck } : undefined);
    const validation = await verdictOf(await checkedSources({ sources: edited.sources, deck }, args, context));
    const { warnings } = edited;
    return {
      ...(await saveChanges(edited.changes, args.preview, context)),
      validation,
      warnings: warnings.slice(0, MOST_WARNINGS).map((warning) => itemOf(warning)),
      warnings_omitted: warnings.length > MOST_WARNINGS ? warnings.length - MOST_WARNINGS : undefined,
    };
  },
});
