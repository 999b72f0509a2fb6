import { z } from "zod/v3";
import { flag } from "../building-blocks.js";
import { pipeShape, stepSchema } from "./common.js";
import { definePipe, NO_WORK } from "./traits.js";

const shape = pipeShape("PipeParallel", {
  add_each_output: flag.optional(),
  branches: z.array(stepSchema),
});

export const parallelPipe = definePipe(shape, {
  ...NO_WORK,
  label: "parallel",
  givesOneValue: true,
  wiring: ({ branches, add_each_output: leavesStores = false }) => ({
    order: "at_once",
    steps: branches.map((branch, index) => ({ path: ["branches", index], sharesMemory: false, ...branch })),
    leavesStores,
  }),
  mainKeys: "branches, add_each_output",
  summary:
    'Runs `branches` at once. Its output is `Composite`, or a concept with a `type = "concept"` field named after each branch\'s `result`. With `add_each_output`, later steps can read each result by its name.',
  example: {
    pipe_code: "study_text",
    description: "Review and search at once",
    inputs: { text: "Text" },
    output: "Composite",
    add_each_output: true,
    branches: [
      { pipe: "review_text", result: "review" },
      { pipe: "find_news", result: "news" },
    ],
  },
});
