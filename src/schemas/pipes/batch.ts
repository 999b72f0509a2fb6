import { text } from "../building-blocks.js";
import { pipeShape } from "./common.js";
import { definePipe, NO_WORK } from "./traits.js";

const shape = pipeShape("PipeBatch", {
  branch_pipe_code: text,
  input_list_name: text,
  input_item_name: text,
});

export const batchPipe = definePipe(shape, {
  ...NO_WORK,
  label: "batch",
  wiring: (pipe) => ({
    order: "for_each",
    steps: [
      {
        pipe: pipe.branch_pipe_code,
        batch_over: pipe.input_list_name,
        batch_as: pipe.input_item_name,
        path: ["branch_pipe_code"],
        keyPaths: { pipe: ["branch_pipe_code"], batch_over: ["input_list_name"], batch_as: ["input_item_name"] },
        sharesMemory: false,
      },
    ],
    leavesStores: false,
  }),
  mainKeys: "branch_pipe_code, input_list_name, input_item_name",
  summary: "Runs one pipe for each item of a list input. That pipe takes the item under `input_item_name`.",
  example: {
    pipe_code: "review_all",
    description: "Review each text",
    inputs: { texts: "Text[]" },
    output: "Review[]",
    branch_pipe_code: "review_text",
    input_list_name: "texts",
    input_item_name: "text",
  },
});
