import { PIPE_TRAITS, type PipeType } from "../schemas/pipe.js";

/** With the example of each type of pipe, these make one valid method, which a test checks. */
export const CONCEPT_EXAMPLES = [
  {
    concept_code: "Review",
    description: "What a reader made of a text",
    structure: {
      summary: "The text in one sentence",
      tone: { choices: ["warm", "cold"], description: "Its tone", required: true },
      score: { type: "integer", description: "From 1 to 5" },
      topics: { type: "list", item_type: "text", description: "What it is about" },
    },
  },
  { concept_code: "Reply", description: "An answer to a text", refines: "Text" },
] as const;

export const pipeExample = (type: PipeType): Record<string, unknown> => ({ type, ...PIPE_TRAITS[type].example });
