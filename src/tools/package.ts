import { z } from "zod/v3";
import { verdictSchema } from "../schemas/results.js";
import { defineTool } from "./tool.js";

const text = (description: string) => z.string().optional().describe(description);

export const packageInput = {
  action: z.enum(["init", "list", "validate", "add", "lock", "install", "update", "vendor"]),
  path: text("The package's folder; default the base"),
  address: text("init: its own; add: the dependency's, as github.com/org/repo"),
  version: text("init: its own; add: a constraint, as ^1.0.0"),
  name: text("init"),
  description: text("init"),
  license: text("init"),
  authors: z.array(z.string()).optional().describe("init"),
  alias: text("add: the name before ->"),
  local_path: text("add, vendor: the package's folder, in place of git"),
  inline: z.boolean().optional().describe("vendor: also rewrite alias-> and drop [dependencies]"),
  force: z.boolean().optional().describe("init, add, vendor: replace what is there"),
  latest: z.boolean().optional().describe("update: first raise each floor to the latest allowed version"),
};

export const packageOutput = {
  action: z.string(),
  manifest_path: z.string(),
  package: z.record(z.unknown()).optional(),
  dependencies: z
    .record(
      z.object({
        address: z.string(),
        version: z.string(),
        path: z.string().optional(),
        locked: z.string().optional(),
      }),
    )
    .optional(),
  exports: z.record(z.array(z.string())).optional(),
  alias: z.string().optional(),
  lock_path: z.string().optional(),
  packages: z
    .array(
      z.object({
        address: z.string(),
        version: z.string(),
        path: z.string().optional(),
        fetched: z.boolean().optional(),
        change: z.string().optional(),
        pipes: z.array(z.string()).optional(),
      }),
    )
    .optional(),
  changes: z
    .array(
      z.object({ address: z.string(), change: z.string(), from: z.string().optional(), to: z.string().optional() }),
    )
    .optional(),
  changed_files: z.array(z.string()).optional(),
  versions: z.array(z.string()).optional(),
  is_valid: z.boolean().optional(),
  warnings: verdictSchema.shape.warnings.optional(),
  next_step: z.string().optional(),
};

export type PackageArguments = z.output<z.ZodObject<typeof packageInput>>;
export type PackageResult = Omit<z.output<z.ZodObject<typeof packageOutput>>, "action" | "manifest_path">;

export const packageTool = defineTool({
  name: "package",
  description:
    "Manage METHODS.toml: init it from the bundles, list it, validate it, add a dependency; lock, install and update dependencies with git. Today's runtime needs vendor, which copies them into the method; their pipes are then address/name->domain.code.",
  input: packageInput,
  output: packageOutput,
  effects: { writes: true, destructive: true, openWorld: true },
  handler: async (args, context) => (await import("./package-actions.js")).runAction(args, context),
});
