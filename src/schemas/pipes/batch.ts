import { text } from "../building-blocks.js";
import { pipeShape } from "./common.js";

export const batchShape = pipeShape("PipeBatch", {
  branch_pipe_code: text,
  input_list_name: text,
  input_item_name: text,
});
