import { z } from "zod/v3";
import { PIPE_TRAITS, PIPE_TYPES } from "../schemas/pipe.js";
import { warningsShape } from "../schemas/results.js";
import { freeObject } from "./method.js";
import { convertedSpec } from "./spec.js";
import { defineTool } from "./tool.js";

const KEYS_BY_TYPE = PIPE_TYPES.map((type) => `${type} ${PIPE_TRAITS[type].mainKeys}`.trim()).join("; ");

export const pipeTool = defineTool({
  name: "pipe",
  description: `Turn a pipe's spec into checked TOML for assemble. Every pipe has type, pipe_code (snake_case), description, inputs ({name: "Concept"}; Concept[] is a list, Concept? optional) and output. By type: ${KEYS_BY_TYPE}. A prompt reads every input: $x in a sentence, @x alone on a line. A failure shows the type's keys and an example.`,
  input: { spec: freeObject.describe("The pipe, as a JSON object") },
  output: { pipe_code: z.string(), pipe_type: z.string(), toml: z.string(), ...warningsShape },
  effects: { writes: false, destructive: false, openWorld: false },
  async handler({ spec }, context) {
    const { code, table, toml, warnings } = await convertedSpec("pipe", spec, context);
    return { pipe_code: code, pipe_type: String(table.type ?? "PipeSignature"), toml, warnings };
  },
});
