import { z } from "zod/v3";
import type { CheckedMethod } from "../runtime/check-method.js";
import { limitPassed } from "../runtime/diagnostics/catalogue/files.js";
import type { Diagnostic } from "../runtime/diagnostics/diagnostic.js";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import { itemOf } from "../runtime/diagnostics/report.js";
import { type DryRunResult, dryRun, envelopeOf } from "../runtime/dry-run/dry-run.js";
import { isStuff, type Memory } from "../runtime/dry-run/run.js";
import { type DryStep, dryStepSchema } from "../runtime/dry-run/trace.js";
import { type Given, readInputs, readInputsFile } from "../runtime/inputs/read-inputs.js";
import { readMocks } from "../runtime/inputs/read-mocks.js";
import { findPipe } from "../runtime/library/find-pipe.js";
import type { Library, Pipe } from "../runtime/library/model.js";
import { LIMITS } from "../runtime/limits.js";
import type { Deck } from "../runtime/models/deck.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import { resolveModel } from "../runtime/models/resolve.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import { envelopeSchema, warningsShape } from "../schemas/results.js";
import { briefArgument } from "./brief.js";
import {
  flowchartPage,
  flowchartPath,
  graphArgument,
  graphFilesSchema,
  outputCollector,
  saveFlowchart,
} from "./flowchart.js";
import { liveFields, liveShape } from "./live-fields.js";
import { prepareLivePage } from "./live-page.js";
import { freeObject, methodShape, validMethod } from "./method.js";
import { withBounds } from "./run-bounds.js";
import type { LiveOutcome } from "./run-live.js";
import { defineTool, type ToolContext } from "./tool.js";
import { warningsOf } from "./verdict.js";

const TRACE_PAGE = 40;

const input = {
  ...methodShape,
  dry_run: z.boolean().optional().describe("False calls real models, if the operator allows it"),
  inputs: freeObject.optional().describe("Input name → value or {concept, content}"),
  inputs_path: z.string().optional().describe("Or a JSON or TOML file; default the folder's inputs.json"),
  mock_inputs: z.boolean().optional().describe("Make up the inputs not given"),
  mock_outputs: freeObject.optional().describe("Pipe code → its answer, or some fields of it, to steer conditions"),
  mock_calls: freeObject.optional().describe("Pipe code → answers, one a call"),
  mock_items: z.number().int().min(0).max(LIMITS.dryRunSteps).optional().describe("Length of made-up lists"),
  with_memory: z.boolean().optional().describe("Return every named value"),
  with_prompts: z.boolean().optional().describe("Show rendered prompts in the trace"),
  trace_offset: z.number().int().min(0).optional().describe("Skip this many steps of the trace"),
  graph: graphArgument,
  start: z.boolean().optional().describe("Live: return a run_id at once, for long work"),
  run_id: z.string().optional().describe("Ask about a started run; needs no method"),
  timeout_seconds: z.number().min(1).max(86_400).optional().describe("Live: default 1800"),
  brief: briefArgument,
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

/** The calls by model reference, and the model that the deck gives for each reference. */
function modelCounts({ trace, callsByModel }: DryRunResult, { pipes }: Library, deck: Deck) {
  const resolved = new Map<string, string>();
  for (const { pipe_ref, model, model_to_structure } of trace) {
    const type = pipes.get(pipe_ref)?.traits.modelType;
    for (const reference of [model, model_to_structure]) {
      if (!type || reference === undefined || resolved.has(reference)) continue;
      resolved.set(reference, resolveModel(reference, deck.of(type))?.handles[0] ?? reference);
    }
  }
  const named = [...resolved].filter(([reference, handle]) => reference !== handle);
  return {
    calls_by_model: Object.fromEntries(callsByModel),
    resolved_models: named.length > 0 ? Object.fromEntries(named) : undefined,
  };
}

function tracePage(trace: readonly DryStep[], modelCalls: number | undefined, offset = 0) {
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

const absent = (pipe: Pipe | undefined) => ({
  concept: pipe?.output.concept.ref ?? "native.Anything",
  content: null,
  absent: true,
});

function memoryOf(memory: Memory) {
  const entries = [...memory];
  return {
    working_memory: Object.fromEntries(
      entries.flatMap(([name, held]) => (isStuff(held) ? [[name, envelopeOf(held)]] : [])),
    ),
    absences: Object.fromEntries(entries.flatMap(([name, held]) => (isStuff(held) ? [] : [[name, held.absent]]))),
  };
}

function liveResult(outcome: LiveOutcome, args: RunArguments, pipe?: Pipe) {
  const base = { pipe_ref: pipe?.ref ?? outcome.trace.steps[0]?.pipe_ref, dry_run: false, ...liveFields(outcome) };
  if (!("answer" in outcome)) return base;
  const { output, memory, modelCalls } = outcome.answer;
  return {
    ...base,
    output: output ?? absent(pipe),
    ...tracePage(outcome.trace.steps, modelCalls, args.trace_offset),
    working_memory: args.with_memory ? memory : undefined,
  };
}

function checkLive(args: RunArguments, { runner }: ToolContext): void {
  if (runner === undefined) {
    const hint = "The operator turns them on with --runner pipelex or --runner URL. A dry run needs neither.";
    throw new Failure({ errorType: "LiveRunDisabledError", domain: "config", message: "Live runs are off.", hint });
  }
  if (args.mock_inputs || args.mock_outputs || args.mock_calls || args.mock_items !== undefined)
    throw argumentFailure("Mocks are for dry runs.", "Leave out the mock_ arguments, or make it a dry run.");
}

const unboundedTool = defineTool({
  name: "run",
  description:
    "Run a method. A dry run (the default) calls no model: controllers and templates really run, and model steps give mocks. Returns the output, a trace and a count of model calls.",
  input,
  output: {
    pipe_ref: z.string().optional(),
    dry_run: z.boolean(),
    output: envelopeSchema.extend({ absent: z.boolean().optional() }).optional(),
    trace: z.array(dryStepSchema).optional(),
    trace_omitted: z.number().optional(),
    trace_hint: z.string().optional(),
    model_calls: z.number().optional(),
    calls_by_model: z.record(z.number()).optional().describe("Dry runs: by model reference"),
    resolved_models: z.record(z.string()).optional().describe("The deck's model for each of those references"),
    working_memory: z.record(envelopeSchema).optional(),
    absences: z.record(z.string()).optional().describe("By name, why it has no value"),
    graph_files: graphFilesSchema,
    ...liveShape,
    warnings: warningsShape.warnings.optional(),
    warnings_omitted: warningsShape.warnings_omitted,
  },
  effects: { writes: true, destructive: false, openWorld: true },
  async handler(args, context) {
    const { workspace, observers } = context;
    const isLive = args.dry_run === false || args.run_id !== undefined;
    if (isLive) checkLive(args, context);
    else if (args.start) throw argumentFailure("start is for live runs.", "Pass dry_run: false with it.");
    if (args.run_id !== undefined)
      return liveResult(await (await import("./run-live.js")).askAboutRun(args.run_id, args, context), args);

    const method = await validMethod(args, context);
    const { library } = method;
    const pipe = findPipe(library, args.pipe);
    const warnings: Diagnostic[] = [];
    const given = givenInputs(args, method, pipe, workspace, warnings);
    const warn = (warning: Diagnostic): void => void warnings.push(warning);
    const reading = { library, workspace, warn, isLive, mockItems: args.mock_items };
    const inputs = await readInputs(pipe, given, reading, args.mock_inputs ?? false);
    const pagePath = args.graph ? flowchartPath(method, pipe, isLive ? "live_run.html" : "dry_run.html") : undefined;
    if (isLive) {
      const savePage = pagePath === undefined ? undefined : await prepareLivePage(pagePath, method, pipe, workspace);
      const outcome = await (await import("./run-live.js")).runLive(method, pipe, inputs, args, context);
      const graph_files = await savePage?.(outcome);
      return { ...liveResult(outcome, args, pipe), graph_files, ...warningsOf(method, warnings) };
    }

    const deck = loadDeck(workspace, method.sources.tree.root);
    const { outputs, onOutput } = outputCollector();
    const result = dryRun(pipe, inputs, {
      steering: readMocks(args, { library, workspace, base: workspace.base }),
      deck,
      withPrompts: args.with_prompts,
      observers,
      onOutput: args.graph ? onOutput : undefined,
    });
    const page = tracePage(result.trace, result.modelCalls, args.trace_offset);
    if (result.failure) throw runFailure(result.failure, page);
    const { output, stores = [] } = result.outcome ?? {};
    const memory = new Map([...inputs, ...stores, ...(output ? [["main_stuff", output] as const] : [])]);
    return {
      pipe_ref: pipe.ref,
      dry_run: true,
      output: isStuff(output) ? envelopeOf(output) : absent(pipe),
      ...page,
      ...modelCounts(result, library, deck),
      ...(args.with_memory ? memoryOf(memory) : {}),
      graph_files:
        pagePath === undefined
          ? undefined
          : saveFlowchart(pagePath, await flowchartPage(method, pipe, { live: false, outputs }), workspace),
      ...warningsOf(method, warnings),
    };
  },
});

export const runTool = withBounds(unboundedTool);
