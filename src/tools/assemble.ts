import { dirname } from "node:path";
import { z } from "zod/v3";
import type { CheckedMethod } from "../runtime/check-method.js";
import { argumentFailure, Failure, limitFailure } from "../runtime/diagnostics/failure.js";
import { LIMITS } from "../runtime/limits.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import type { SourceFile } from "../runtime/text/source.js";
import { withoutMark } from "../runtime/workspace/decode.js";
import { isBundleName } from "../runtime/workspace/membership.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import { itemSchema, verdictSchema } from "../schemas/results.js";
import { briefArgument } from "./brief.js";
import { checkedMethod } from "./method.js";
import type { Spec } from "./spec.js";
import { defineTool, type ToolContext } from "./tool.js";
import { verdictOf } from "./verdict.js";

/** TOML has a header or a key on its first line, or more than one line. A path has neither. */
function fragmentsOf(name: string, given: readonly string[], workspace: Workspace): SourceFile[] {
  return given.map((fragment, index) => {
    const isText = /\n|^\s*(?:\[|#|$)|= *["'{]/.test(fragment);
    return isText
      ? { name: `${name}[${index}]`, text: withoutMark(fragment).text }
      : { ...workspace.readText(fragment), name: fragment };
  });
}

const fragments = (what: string) =>
  z.array(z.string()).optional().describe(`TOML from ${what}, or paths of such files`);

/** An item that is no spec is reported with the faults of the others, so any passes here. */
const specs = (what: string) =>
  z
    .array(z.unknown() as z.ZodType<Spec | string>)
    .optional()
    .describe(`Specs, as ${what} takes them`);

/** The method that a bundle is part of: its whole folder, unless that leaves the bundle out or cannot be read. */
async function methodAt(path: string, context: ToolContext): Promise<CheckedMethod> {
  try {
    const method = await checkedMethod({ path: dirname(path) }, context);
    if (method.sources.tree.bundles.some((file) => file.path === path)) return method;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
  }
  return checkedMethod({ path }, context);
}

export const assembleTool = defineTool({
  name: "assemble",
  description:
    "Build a method in one call, from all its concept_specs and pipe_specs (see guide). Writes output, and gives the verdict as validation. With merge it adds or replaces whole concepts and pipes in that file.",
  input: {
    domain: z.string().optional().describe("snake_case; required unless merging"),
    main_pipe: z.string().optional().describe("The pipe that runs by default"),
    description: z.string().optional(),
    system_prompt: z.string().optional().describe("For every LLM pipe without its own"),
    concept_specs: specs("concept"),
    pipe_specs: specs("pipe"),
    concepts: fragments("concept"),
    pipes: fragments("pipe"),
    output: z.string().optional().describe("The .mthds file to write"),
    overwrite: z.boolean().optional().describe("Replace it if it exists"),
    merge: z.boolean().optional().describe("Edit the bundle at output"),
    remove: z.array(z.string()).optional().describe("Codes to take out of it"),
    brief: briefArgument,
  },
  output: {
    domain: z.string(),
    main_pipe: z.string().optional(),
    toml: z.string().optional(),
    bundle_path: z.string().optional(),
    validation: verdictSchema,
    warnings: z.array(itemSchema).optional().describe("What was upgraded in the specs"),
    warnings_omitted: z.number().optional(),
  },
  effects: { writes: true, destructive: true, openWorld: false },
  async handler({ concept_specs = [], pipe_specs = [], concepts = [], pipes = [], ...rest }, context) {
    const { output, overwrite = false, merge, remove = [], brief: _, ...given } = rest;
    const { fragmentsFromSpecs } = await import("./spec-lists.js");
    const { assembleBundle, mergeBundle } = await import("../runtime/authoring/assemble.js");
    const { workspace } = context;
    const header = Object.fromEntries(
      Object.entries(given).filter((entry): entry is [string, string] => entry[1] !== undefined),
    );
    const merges = merge || remove.length > 0;
    if (merges && output === undefined)
      throw argumentFailure("merge and remove need the bundle to edit.", "Give its path as output.");
    if (!merges && header.domain === undefined)
      throw argumentFailure("'domain' is required.", "Give the bundle's domain in snake_case, as invoice_review.", {
        argument: "domain",
      });
    if (output !== undefined && !isBundleName(output))
      throw argumentFailure(
        `'${output.slice(0, 200)}' is not a bundle's name.`,
        "End output with .mthds, as my_method/bundle.mthds.",
      );

    const path = output === undefined ? undefined : workspace.resolve(output);
    const deck = loadDeck(workspace, path && dirname(path));
    const { fragments: converted, ...upgrades } = fragmentsFromSpecs(
      { concept: concept_specs, pipe: pipe_specs },
      workspace,
      deck,
      merges,
    );
    const all = [
      ...fragmentsOf("concepts", concepts, workspace),
      ...fragmentsOf("pipes", pipes, workspace),
      ...converted,
    ];
    const existing = merges && output !== undefined ? workspace.readText(output) : undefined;
    const toml = existing ? mergeBundle(existing, header, all, remove) : assembleBundle(header, all);
    if (Buffer.byteLength(toml) > LIMITS.fileBytes) throw limitFailure("The bundle", "4 MiB for one file");
    if (/\p{Cs}/u.test(toml))
      throw argumentFailure("The text holds half of a surrogate pair, which no file can.", "Remove that character.");
    if (path !== undefined) workspace.write([{ path, content: toml, replaces: existing ?? overwrite }]);

    const method = await (path === undefined ? checkedMethod({ content: toml }, context) : methodAt(path, context));
    const bundle = method.library.bundles.find(({ file }) => file.path === path);
    const place = path === undefined ? { toml } : { bundle_path: path };
    return {
      domain: bundle?.domain ?? header.domain ?? "",
      main_pipe: bundle?.mainPipe,
      ...place,
      validation: await verdictOf(method),
      ...upgrades,
    };
  },
});
