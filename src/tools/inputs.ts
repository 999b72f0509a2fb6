import { join } from "node:path";
import { z } from "zod/v3";
import type { Diagnostic } from "../runtime/diagnostics/diagnostic.js";
import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { dryRun } from "../runtime/dry-run/dry-run.js";
import type { Envelope } from "../runtime/dry-run/trace.js";
import { assignedFiles } from "../runtime/inputs/assign.js";
import { inputsSchema } from "../runtime/inputs/json-schema.js";
import { matchFiles } from "../runtime/inputs/match-files.js";
import { type Filling, prepareInputs } from "../runtime/inputs/prepare.js";
import { type InputsContext, readInputs, readInputsFile } from "../runtime/inputs/read-inputs.js";
import { inputsTemplate } from "../runtime/inputs/template.js";
import { findPipe } from "../runtime/library/find-pipe.js";
import type { Pipe } from "../runtime/library/model.js";
import { warningsShape } from "../schemas/results.js";
import { freeObject, methodShape, validMethod } from "./method.js";
import { defineTool } from "./tool.js";
import { warningsOf } from "./verdict.js";

const MOST_FILES = 30;

/** A list shows one item, unless the method reads a second, as validation's mocks let it. */
async function workingTemplate(pipe: Pipe, context: InputsContext): Promise<Record<string, Envelope>> {
  const values = inputsTemplate(pipe);
  if (![...pipe.inputs.values()].some(({ multiplicity }) => multiplicity === "list")) return values;
  const { failure } = dryRun(pipe, await readInputs(pipe, { values, base: context.workspace.base }, context, false));
  return failure ? inputsTemplate(pipe, 2) : values;
}

/** Reads the spreadsheets and the assigned files as a run will, so that a bad one is refused before anything is saved. */
async function checkFiles(pipe: Pipe, { matched, assigned }: Filling, context: InputsContext): Promise<Diagnostic[]> {
  const due = new Map([...matched].filter(([name, files]) => assigned.has(name) || files[0]?.kind === "table"));
  const { values } = prepareInputs(pipe, {}, { matched: due, assigned }, context.workspace);
  const warnings: Diagnostic[] = [];
  const warn = (warning: Diagnostic): void => void warnings.push(warning);
  await readInputs(pipe, { values, base: context.workspace.base }, { ...context, warn }, true);
  return warnings;
}

export const inputsTool = defineTool({
  name: "inputs",
  description:
    "Get the inputs that a pipe takes: a {concept, content} template to fill in, and its JSON Schema. It can fill them from the user's files, and save them for run.",
  input: {
    ...methodShape,
    from_files: z.array(z.string()).optional().describe("Files or folders to match to the inputs, by kind and name"),
    assign: freeObject.optional().describe("Input name → the file that fills it. CSV or xlsx fills a list"),
    save: z.boolean().optional().describe("Write inputs.json, keeping filled values; copy the files to inputs/"),
  },
  output: {
    pipe_code: z.string(),
    pipe_ref: z.string(),
    inputs: z.record(z.unknown()).describe("By name, {concept, content}"),
    schema: z.record(z.unknown()),
    matched_files: z.record(z.array(z.string())).optional(),
    unmatched_files: z.array(z.object({ file: z.string(), reason: z.string() })).optional(),
    unmatched_files_omitted: z.number().optional(),
    unfilled_inputs: z.array(z.string()).optional().describe("Those that still hold placeholders"),
    kept_inputs: z.array(z.string()).optional().describe("Those whose saved value was kept, though a file matched"),
    inputs_path: z.string().optional(),
    ...warningsShape,
  },
  effects: { writes: true, destructive: false, openWorld: false },
  async handler(args, context) {
    const { workspace } = context;
    const method = await validMethod(args, context);
    const pipe = findPipe(method.library, args.pipe);
    const template = await workingTemplate(pipe, { library: method.library, workspace });
    const result = {
      pipe_code: pipe.code,
      pipe_ref: pipe.ref,
      inputs: template,
      schema: inputsSchema(pipe),
      ...warningsOf(method),
    };
    if (!args.save && !args.from_files && !args.assign) return result;

    const folder = args.save ? method.sources.home : undefined;
    if (args.save && folder === undefined)
      throw argumentFailure(
        "save needs a method on the disk.",
        "Give path, or leave out save and write the inputs yourself.",
      );
    const file = folder === undefined ? undefined : method.sources.inputsFile();
    const earlier = file && readInputsFile(file, workspace.base, () => {}).values;
    const assigned = assignedFiles(pipe, args.assign ?? {}, workspace);
    const { matched, unmatched } = await matchFiles(pipe, args.from_files ?? [], assigned, workspace);
    const filling = { matched, assigned, earlier, folder };
    const { values, unfilled, kept, copies } = prepareInputs(pipe, template, filling, workspace);
    const filled = [...matched].filter(([name]) => !kept.includes(name));
    const warnings = await checkFiles(
      pipe,
      { matched: new Map(filled), assigned },
      { library: method.library, workspace },
    );
    const text = JSON.stringify(values, (_, value) => (typeof value === "bigint" ? Number(value) : value), 2);
    const path = folder && join(folder, "inputs.json");
    if (path)
      workspace.write([...copies, { path, content: `${text}\n`, replaces: file?.name === "inputs.json" && file }]);
    return {
      ...result,
      inputs: JSON.parse(text),
      matched_files: Object.fromEntries([...matched].map(([name, files]) => [name, files.map((one) => one.path)])),
      unmatched_files: unmatched.slice(0, MOST_FILES),
      unmatched_files_omitted: unmatched.length > MOST_FILES ? unmatched.length - MOST_FILES : undefined,
      unfilled_inputs: unfilled,
      kept_inputs: kept.length > 0 ? kept : undefined,
      inputs_path: path,
      ...warningsOf(method, warnings),
    };
  },
});
