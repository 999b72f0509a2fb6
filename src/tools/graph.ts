import { z } from "zod/v3";
import { buildGraph } from "../runtime/graph/build.js";
import { drawAscii, drawMermaid } from "../runtime/graph/text.js";
import { findPipe } from "../runtime/library/find-pipe.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import { graphSchema } from "../schemas/graph.js";
import { flowchartForApp, flowchartPage, flowchartPath, graphFilesSchema } from "./flowchart.js";
import { methodShape, validMethod } from "./method.js";
import { defineTool } from "./tool.js";

async function isOurPage(path: string, workspace: Workspace): Promise<boolean> {
  const { PAGE_START } = await import("../runtime/graph/page.js");
  return (
    workspace.kindOf(path) === "file" &&
    Buffer.from(workspace.readBytes(path, PAGE_START.length)).toString() === PAGE_START
  );
}

export const graphTool = defineTool({
  name: "graph",
  description:
    "Draw a method's steps and the data between them: ascii for the chat, mermaid, json, or an offline html page to open.",
  input: {
    ...methodShape,
    format: z.enum(["ascii", "mermaid", "json", "html"]).optional().describe("Default ascii"),
    output: z.string().optional().describe("A file to write; for html, default graph.html beside the bundle"),
    overwrite: z.boolean().optional().describe("Replace another file there"),
  },
  output: {
    pipe_ref: z.string(),
    format: z.string(),
    drawing: z.string().optional(),
    graph: graphSchema.optional(),
    graph_files: graphFilesSchema,
  },
  effects: { writes: true, destructive: true, openWorld: false },
  async handler(args, context) {
    const { workspace } = context;
    const method = await validMethod(args, context);
    const pipe = findPipe(method.library, args.pipe);
    const { format = args.output?.endsWith(".html") ? "html" : "ascii" } = args;
    const result = { pipe_ref: pipe.ref, format };
    const graph = buildGraph(pipe);
    context.toApp?.(await flowchartForApp(method, pipe));
    if (format === "json" && args.output === undefined) return { ...result, graph };

    const draw = {
      ascii: drawAscii,
      mermaid: drawMermaid,
      json: () => JSON.stringify(graph, null, 2),
      html: () => flowchartPage(method, pipe),
    };
    const drawing = await draw[format](graph);
    const isBeside = format === "html" && method.sources.home !== undefined && !workspace.readOnly;
    const output = args.output ?? (isBeside ? flowchartPath(method, pipe, "graph.html") : undefined);
    if (output === undefined) return { ...result, drawing };
    const path = workspace.resolve(output);
    workspace.write([
      {
        path,
        content: `${drawing.trimEnd()}\n`,
        replaces: args.overwrite === true || (await isOurPage(path, workspace)),
      },
    ]);
    return { ...result, graph_files: { [`graph_${format}`]: path } };
  },
});
