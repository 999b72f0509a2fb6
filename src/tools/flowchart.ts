import { dirname, join } from "node:path";
import { z } from "zod/v3";
import type { CheckedMethod } from "../runtime/check-method.js";
import type { Stuff } from "../runtime/concepts/data.js";
import { Mocks } from "../runtime/concepts/mocks.js";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import { dryRun, envelopeOf } from "../runtime/dry-run/dry-run.js";
import { MOCK_INPUT_ITEMS } from "../runtime/dry-run/rehearsal.js";
import type { Envelope } from "../runtime/dry-run/trace.js";
import type { RunOutputs } from "../runtime/graph/build-chart.js";
import { CHART_KEY, type Chart } from "../runtime/graph/chart.js";
import type { Pipe } from "../runtime/library/model.js";
import type { Workspace } from "../runtime/workspace/workspace.js";

/** The SDK's client takes a message of 10 MB at most. */
const MOST_APP_CHARACTERS = 2_000_000;

export const graphArgument = z.boolean().optional().describe("Write an HTML flowchart beside the bundle");
export const graphFilesSchema = z.record(z.string()).optional().describe("The paths written, as graph_html");

/** Collects each pipe's first output in a run, for the page's panel. */
export function outputCollector(): {
  outputs: Map<string, Envelope["content"]>;
  onOutput(pipe: Pipe, output: Stuff): void;
} {
  const outputs = new Map<string, Envelope["content"]>();
  return {
    outputs,
    onOutput: ({ ref }, output) => void (outputs.has(ref) || outputs.set(ref, envelopeOf(output).content)),
  };
}

function mockRun(pipe: Pipe): RunOutputs {
  const { outputs, onOutput } = outputCollector();
  const mocks = new Mocks();
  const inputs = new Map([...pipe.inputs].map(([name, slot]) => [name, mocks.stuff(slot, MOCK_INPUT_ITEMS)]));
  dryRun(pipe, inputs, { onOutput });
  return { live: false, outputs };
}

/** With no run given, the outputs come from a dry run on mocks. */
async function flowchartOf(method: CheckedMethod, pipe: Pipe, run?: RunOutputs): Promise<Chart> {
  return (await import("../runtime/graph/build-chart.js")).buildChart(pipe, method, run ?? mockRun(pipe));
}

export async function flowchartPage(method: CheckedMethod, pipe: Pipe, run?: RunOutputs): Promise<string> {
  const chart = await flowchartOf(method, pipe, run);
  return (await import("../runtime/graph/page.js")).drawPage(chart, pipe);
}

/** What the page in a chat is sent. One that would be too large is left out, and the call's own answer stands. */
export async function flowchartForApp(method: CheckedMethod, pipe: Pipe): Promise<object> {
  try {
    const chart = await flowchartOf(method, pipe);
    return JSON.stringify(chart).length > MOST_APP_CHARACTERS ? {} : { [CHART_KEY]: chart };
  } catch (error) {
    if (error instanceof Failure) return {};
    throw error;
  }
}

/** Beside the pipe's bundle; for a library's pipe, in the method's own folder. */
export function flowchartPath({ sources }: CheckedMethod, { tree, bundle }: Pipe, name: string): string {
  const folder = tree === sources.tree && bundle.file.path ? dirname(bundle.file.path) : sources.home;
  if (folder !== undefined) return join(folder, name);
  throw argumentFailure(
    "graph needs a method on the disk to write beside.",
    "Give path, or call the graph tool with output.",
  );
}

export function saveFlowchart(path: string, content: string, workspace: Workspace): Record<string, string> {
  workspace.write([{ path, content, replaces: true }]);
  return { graph_html: path };
}
