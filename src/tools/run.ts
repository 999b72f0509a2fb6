import { z } from "zod/v3";
import type { CheckedMethod } from "../runtime/check-method.js";
import { limitPassed } from "../runtime/diagnostics/catalogue/files.js";
import type { Diagnostic } from "../runtime/diagnostics/diagnostic.js";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import { itemOf } from "../runtime/diagnostics/report.js";
import { type DryRunResult, dryRun, envelopeOf } from "../runtime/dry-run/dry-run.js";
import { isStuff, type Memory } from "../runtime/dry-run/run.js";
import {
  type Given,
  type InputsContext,
  readInputs,
  readInputsFile,
  ValueReader,
} from "../runtime/inputs/read-inputs.js";
import { findPipe } from "../runtime/library/find-pipe.js";
import type { Pipe } from "../runtime/library/model.js";
import type { Stuff } from "../runtime/values/data.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import { envelopeSchema, traceStepSchema, warningsShape } from "../schemas/results.js";
import { freeObject, methodShape, validMethod } from "./method.js";
import { defineTool } from "./tool.js";
import { warningsOf } from "./verdict.js";

const TRACE_PAGE = 40;

const input = {
  ...methodShape,
  dry_run: z.boolean().optional().describe("Default true. False calls real models, if the operator allows it"),
  inputs: freeObject.optional().describe("Input name → value or {concept, content}"),
  inputs_path: z.string().optional().describe("Or a JSON or TOML file; default the folder's inputs.json"),
  mock_inputs: z.boolean().optional().describe("Make up the inputs not given"),
  mock_outputs: freeObject.optional().describe("Pipe code → the answer it gives, to steer conditions"),
  with_memory: z.boolean().optional().describe("Return every named value"),
  with_prompts: z.boolean().optional().describe("Show rendered prompts in the trace"),
  trace_offset: z.number().int().min(0).optional().describe("Skip this many steps of the trace"),
};

type RunArguments = z.output<z.ZodObject<typeof input>>;

function givenInputs(
  args: RunArguments,
  method: CheckedMethod,
  pipe: Pipe,
  workspace: Workspace,
  warnings: Diagnostic[],
): Given {
  if (args.inputs && args.inputs_path !== undefined)
    throw argumentFailure("Give inputs or inputs_path, not both.", "Remove one of them.");
  const { base } = workspace;
  if (args.inputs) return { values: args.inputs, base };
  const file = args.inputs_path === undefined ? method.sources.inputsFile() : workspace.readText(args.inputs_path);
  if (!file) return { values: {}, base };
  const given = readInputsFile(file, base, (warning) => warnings.push(warning));
  if (args.inputs_path !== undefined || pipe === (method.library.mainPipe ?? pipe)) return given;
  // The folder's file was written for the main pipe, so another takes only what it declares.
  return {
    ...given,
    values: Object.fromEntries(Object.entries(given.values).filter(([name]) => pipe.inputs.has(name))),
  };
}

function readMockOutputs(answers: Record<string, unknown>, context: InputsContext): Map<Pipe, Stuff> {
  const reader = new ValueReader("Mock output", context.workspace.base, context);
  const stuffs = new Map<Pipe, Stuff>();
  for (const [name, value] of Object.entries(answers)) {
    const pipe = findPipe(context.library, name);
    const stuff = reader.readAnswer(name, value, pipe.output, pipe.domain);
    if (stuff) stuffs.set(pipe, stuff);
  }
  reader.finish(
    "Give each pipe a value of its output concept: an object of its fields, a string for text, an array for a list.",
  );
  return stuffs;
}

function tracePage({ trace, modelCalls }: DryRunResult, offset = 0) {
  const left = trace.length - offset - TRACE_PAGE;
  const more =
    left > 0
      ? { trace_omitted: left, trace_hint: `Pass trace_offset = ${offset + TRACE_PAGE} for the next steps.` }
      : {};
  return { trace: trace.slice(offset, offset + TRACE_PAGE), ...more, model_calls: modelCalls };
}

function runFailure({ diagnostic, stack }: NonNullable<DryRunResult["failure"]>, more: object): Failure {
  const { code, message, hint, pipe_code, location } = itemOf(diagnostic);
  const details = { code, pipe_code, pipe_stack: stack, location, ...(limitPassed.is(diagnostic) ? {} : more) };
  return new Failure({ errorType: "PipelineExecutionError", domain: "input", message, hint, details });
}

function memoryOf(memory: Memory) {
  const entries = [...memory];
  return {
    working_memory: Object.fromEntries(
      entries.flatMap(([name, held]) => (isStuff(held) ? [[name, envelopeOf(held)]] : [])),
    ),
    absences: Object.fromEntries(entries.flatMap(([name, held]) => (isStuff(held) ? [] : [[name, held.absent]]))),
  };
}

export const runTool = defineTool({
  name: "run",
  description:
    "Run a method. A dry run (the default) calls no model: controllers and templates really run, and model steps give mocks. Returns the output, a trace and the number of model calls that a live run would make.",
  input,
  output: {
    pipe_ref: z.string(),
    dry_run: z.boolean(),
    output: envelopeSchema.extend({ absent: z.boolean().optional() }),
    trace: z.array(traceStepSchema),
    trace_omitted: z.number().optional(),
    trace_hint: z.string().optional(),
    model_calls: z.number(),
    working_memory: z.record(envelopeSchema).optional(),
    absences: z.record(z.string()).optional(),
    ...warningsShape,
  },
  effects: { writes: false, destructive: false, openWorld: false },
  async handler(args, context) {
    const { workspace, observers } = context;
    if (args.dry_run === false) {
      const hint = "The operator turns them on with --runner pipelex or --runner URL. A dry run needs neither.";
      throw new Failure({ errorType: "LiveRunDisabledError", domain: "config", message: "Live runs are off.", hint });
    }
    const method = await validMethod(args, context);
    const { library } = method;
    const pipe = findPipe(library, args.pipe);
    const warnings: Diagnostic[] = [];
    const given = givenInputs(args, method, pipe, workspace, warnings);
    const inputs = readInputs(pipe, given, { library, workspace }, args.mock_inputs ?? false);
    const mockOutputs = readMockOutputs(args.mock_outputs ?? {}, { library, workspace });

    const result = dryRun(pipe, inputs, { mockOutputs, withPrompts: args.with_prompts, observers });
    const page = tracePage(result, args.trace_offset);
    if (result.failure) throw runFailure(result.failure, page);
    const { output, stores = [] } = result.outcome ?? {};
    const memory = new Map([...inputs, ...stores, ...(output ? [["main_stuff", output] as const] : [])]);
    return {
      pipe_ref: pipe.ref,
      dry_run: true,
      output: isStuff(output) ? envelopeOf(output) : { concept: pipe.output.concept.ref, content: null, absent: true },
      ...page,
      ...(args.with_memory ? memoryOf(memory) : {}),
      ...warningsOf(method, warnings),
    };
  },
});
