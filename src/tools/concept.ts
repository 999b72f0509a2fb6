import { z } from "zod/v3";
import { warningsShape } from "../schemas/results.js";
import { freeObject } from "./method.js";
import { convertedSpec } from "./spec.js";
import { defineTool } from "./tool.js";

export const conceptTool = defineTool({
  name: "concept",
  description:
    "Check one concept's spec and get its TOML. assemble takes many at once. Keys: concept_code, description, and refines or structure (field → its description, or {type, description, required, choices, item_type, concept_ref…}).",
  input: { spec: freeObject },
  output: { concept_code: z.string(), toml: z.string(), ...warningsShape },
  effects: { writes: false, destructive: false, openWorld: false },
  async handler({ spec }, context) {
    const { code, toml, warnings } = await convertedSpec("concept", spec, context);
    return { concept_code: code, toml, warnings };
  },
});
