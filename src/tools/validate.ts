import { z } from "zod/v3";
import { findPipe } from "../runtime/library/find-pipe.js";
import { verdictShape } from "../schemas/results.js";
import { briefArgument } from "./brief.js";
import { flowchartPage, flowchartPath, graphArgument, graphFilesSchema, saveFlowchart } from "./flowchart.js";
import { methodShape, validMethod } from "./method.js";
import { defineTool } from "./tool.js";
import { validVerdict } from "./verdict.js";

export const validateTool = defineTool({
  name: "validate",
  description:
    "Check a method, offline, as the runtime would: syntax, concepts, templates, data flow and models. Call it after you change a file yourself. Each error has a line and a hint.",
  input: {
    ...methodShape,
    pipe: methodShape.pipe.describe("Check only this pipe and what it calls"),
    all: z.boolean().optional().describe("Check the libraries' pipes too"),
    graph: graphArgument,
    brief: briefArgument,
  },
  output: { ...verdictShape, graph_files: graphFilesSchema },
  effects: { writes: true, destructive: false, openWorld: false },
  async handler(args, context) {
    const method = await validMethod(args, context);
    if (!args.graph) return validVerdict(method);
    const pipe = findPipe(method.library, args.pipe);
    const path = flowchartPath(method, pipe, "dry_run.html");
    return {
      ...validVerdict(method),
      graph_files: saveFlowchart(path, await flowchartPage(method, pipe), context.workspace),
    };
  },
});
