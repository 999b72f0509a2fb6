import { z } from "zod/v3";
import { verdictShape } from "../schemas/results.js";
import { methodShape, validMethod } from "./method.js";
import { defineTool } from "./tool.js";
import { validVerdict } from "./verdict.js";

export const validateTool = defineTool({
  name: "validate",
  description:
    "Check a method, offline, as the runtime would: syntax, concepts, templates, data flow and models. Call it after every edit. Every error has a line, a hint and often a fix.",
  input: {
    ...methodShape,
    pipe: methodShape.pipe.describe("Check only this pipe and what it calls"),
    all: z.boolean().optional().describe("Check the libraries' pipes too"),
  },
  output: verdictShape,
  effects: { writes: false, destructive: false, openWorld: false },
  async handler(args, context) {
    return validVerdict(await validMethod(args, context));
  },
});
