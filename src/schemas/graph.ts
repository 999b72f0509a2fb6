import { z } from "zod/v3";

const graphNodeSchema = z.object({
  id: z.string(),
  kind: z.enum(["input", "operator", "controller", "binding", "output"]),
  label: z.string(),
  parent: z.string().optional().describe("The controller that holds it"),
  pipe_ref: z.string().optional(),
  pipe_type: z.string().optional(),
  role: z.string().optional().describe("How its controller calls it, as an outcome or for each item"),
  result: z.string().optional(),
  output: z.string().optional(),
  repeated: z.boolean().optional().describe("A controller whose steps are drawn where it first appears"),
});

const graphEdgeSchema = z.object({ from: z.string(), to: z.string(), name: z.string(), concept: z.string() });

export const graphSchema = z.object({ nodes: z.array(graphNodeSchema), edges: z.array(graphEdgeSchema) });

export type GraphNode = z.infer<typeof graphNodeSchema>;
export type GraphEdge = z.infer<typeof graphEdgeSchema>;
export type Graph = z.infer<typeof graphSchema>;
