import { z } from "zod/v3";
import { flag } from "../building-blocks.js";
import { pipeShape, stepSchema } from "./common.js";

export const parallelShape = pipeShape("PipeParallel", {
  add_each_output: flag.optional(),
  branches: z.array(stepSchema),
});
