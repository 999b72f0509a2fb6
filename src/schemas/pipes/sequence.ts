import { z } from "zod/v3";
import { pipeShape, stepSchema } from "./common.js";

export const sequenceShape = pipeShape("PipeSequence", { steps: z.array(stepSchema) });
