import { z } from "zod/v3";
import { pipeShape, stepSchema } from "./common.js";
import { definePipe, NO_WORK } from "./traits.js";

const shape = pipeShape("PipeSequence", { steps: z.array(stepSchema) });

export const sequencePipe = definePipe(shape, {
  ...NO_WORK,
  label: "sequence",
  wiring: ({ steps }) => ({
    order: "in_turn",
    steps: steps.map((step, index) => ({
      path: ["steps", index],
      sharesMemory: step.batch_over === undefined,
      ...step,
    })),
    leavesStores: true,
  }),
  mainKeys: "steps [{pipe, result}]",
  summary:
    "Runs `steps` in order. A step is `{ pipe, result }`; with `batch_over` and `batch_as` it runs once for each item of a list, and `nb_output` asks it for a count. `{ from, result }` binds a field or renames a value.",
  example: {
    pipe_code: "answer_text",
    description: "Review a text, then reply",
    inputs: { text: "Text" },
    output: "Reply",
    steps: [
      { pipe: "review_text", result: "review" },
      { pipe: "write_reply", result: "reply" },
    ],
  },
});
