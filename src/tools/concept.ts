import { z } from "zod/v3";
import { CONCEPT_EXAMPLES } from "../guide/examples.js";
import { conceptShape, fieldShape } from "../schemas/concept.js";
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
    const help = {
      keys: ["concept_code", ...Object.keys(conceptShape)],
      field_keys: Object.keys(fieldShape),
      example: CONCEPT_EXAMPLES[0],
    };
    const { code, toml, warnings } = await convertedSpec("concept", spec, context, help);
    return { concept_code: code, toml, warnings };
  },
});
