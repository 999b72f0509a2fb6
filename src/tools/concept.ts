import { z } from "zod/v3";
import { warningsShape } from "../schemas/results.js";
import { freeObject } from "./method.js";
import { convertedSpec } from "./spec.js";
import { defineTool } from "./tool.js";

export const conceptTool = defineTool({
  name: "concept",
  description:
    "Turn a concept's spec into checked TOML for assemble. Keys: concept_code (PascalCase), description, and either refines (Text, Image, Document…) or structure. structure maps each field to its description (required text) or to {type, description, required, default_value, choices, item_type, concept_ref, item_concept_ref, minimum, maximum, pattern…}. Types: text, integer, number, boolean, date, datetime, time, list, dict, concept.",
  input: { spec: freeObject.describe("The concept, as a JSON object") },
  output: { concept_code: z.string(), toml: z.string(), ...warningsShape },
  effects: { writes: false, destructive: false, openWorld: false },
  async handler({ spec }, context) {
    const { code, toml, warnings } = await convertedSpec("concept", spec, context);
    return { concept_code: code, toml, warnings };
  },
});
