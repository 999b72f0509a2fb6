import { z } from "zod/v3";
import { itemOf } from "../runtime/diagnostics/report.js";
import { locationSchema } from "../schemas/results.js";
import { briefArgument } from "./brief.js";
import { changedShape, saveChanges } from "./changed-files.js";
import { loadSources, methodShape } from "./method.js";
import { defineTool } from "./tool.js";
import { verdictOf } from "./verdict.js";

const MOST_SHOWN = 30;

export const fixTool = defineTool({
  name: "fix",
  description:
    "Mend a method's errors and upgrade an old one, keeping comments and layout. Returns a diff and the new verdict. Files are rewritten; inline text comes back in files.",
  input: {
    ...methodShape,
    preview: z.boolean().optional().describe("Write nothing"),
    unsafe: z.boolean().optional().describe("Also apply fixes that choose for the author"),
    apply: z.array(z.string()).optional().describe("Or only these of them, by an error's fix.id"),
    brief: briefArgument,
  },
  output: {
    applied: z.array(
      z.object({
        code: z.string(),
        description: z.string(),
        safe: z.boolean(),
        pipe_code: z.string().optional(),
        location: locationSchema,
      }),
    ),
    applied_omitted: z.number().optional(),
    ...changedShape,
    removed_files: z.array(z.string()).optional().describe("The old names of renamed files"),
  },
  effects: { writes: true, destructive: true, openWorld: false },
  async handler(args, context) {
    const { fixMethod } = await import("../runtime/authoring/fix-method.js");
    const { sources, deck } = loadSources(args, context);
    const { applied, changes, fixed } = fixMethod(
      sources,
      { deck, pipe: args.pipe },
      { unsafe: args.unsafe, apply: args.apply, legacy: args.legacy ?? context.legacy },
    );
    const validation = await verdictOf(fixed);
    const renamed = changes.filter(({ before, after }) => before.name !== after.name);
    return {
      applied: applied.slice(0, MOST_SHOWN).map(({ fault, fix: { description, safe } }) => {
        const { code, pipe_code, location } = itemOf(fault);
        return { code, description, safe, pipe_code, location };
      }),
      applied_omitted: applied.length > MOST_SHOWN ? applied.length - MOST_SHOWN : undefined,
      ...(await saveChanges(changes, args.preview, context)),
      removed_files: renamed.length > 0 ? renamed.map(({ before }) => before.path ?? before.name) : undefined,
      validation,
    };
  },
});
