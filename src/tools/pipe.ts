import { z } from "zod/v3";
import { PIPE_TRAITS, PIPE_TYPES } from "../schemas/pipe.js";
import { warningsShape } from "../schemas/results.js";
import { freeObject } from "./method.js";
import { convertedSpec } from "./spec.js";
import { defineTool } from "./tool.js";

const KEYS_BY_TYPE = PIPE_TYPES.map((type) => `${type} ${PIPE_TRAITS[type].mainKeys}`.trim()).join("; ");

export const pipeTool = defineTool({
  name: "pipe",
  description: `Check one pipe's spec and get its TOML. assemble takes many at once. Keys: type, pipe_code, description, inputs (name → Concept), output. By type: ${KEYS_BY_TYPE}.`,
  input: { spec: freeObject },
  output: { pipe_code: z.string(), pipe_type: z.string(), toml: z.string(), ...warningsShape },
  effects: { writes: false, destructive: false, openWorld: false },
  async handler({ spec }, context) {
    const { code, table, toml, warnings } = await convertedSpec("pipe", spec, context);
    return { pipe_code: code, pipe_type: String(table.type ?? "PipeSignature"), toml, warnings };
  },
});
