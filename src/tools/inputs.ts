import { z } from "zod/v3";
import { dryRun } from "../runtime/dry-run/dry-run.js";
import type { Envelope } from "../runtime/dry-run/trace.js";
import { inputsSchema } from "../runtime/inputs/json-schema.js";
import { type InputsContext, readInputs } from "../runtime/inputs/read-inputs.js";
import { inputsTemplate } from "../runtime/inputs/template.js";
import { findPipe } from "../runtime/library/find-pipe.js";
import type { Pipe } from "../runtime/library/model.js";
import { envelopeSchema, warningsShape } from "../schemas/results.js";
import { methodShape, validMethod } from "./method.js";
import { defineTool } from "./tool.js";
import { warningsOf } from "./verdict.js";

/** A list shows one item, unless the method reads a second, as validation's mocks let it. */
function workingTemplate(pipe: Pipe, context: InputsContext): Record<string, Envelope> {
  const values = inputsTemplate(pipe);
  if (![...pipe.inputs.values()].some(({ multiplicity }) => multiplicity === "list")) return values;
  const { failure } = dryRun(pipe, readInputs(pipe, { values, base: context.workspace.base }, context, false));
  return failure ? inputsTemplate(pipe, 2) : values;
}

export const inputsTool = defineTool({
  name: "inputs",
  description: "Get the inputs that a pipe takes: a {concept, content} template to fill in, and its JSON Schema.",
  input: methodShape,
  output: {
    pipe_code: z.string(),
    pipe_ref: z.string(),
    inputs: z.record(envelopeSchema),
    schema: z.record(z.unknown()),
    ...warningsShape,
  },
  effects: { writes: false, destructive: false, openWorld: false },
  async handler(args, context) {
    const method = await validMethod(args, context);
    const pipe = findPipe(method.library, args.pipe);
    const inputs = workingTemplate(pipe, { library: method.library, workspace: context.workspace });
    return { pipe_code: pipe.code, pipe_ref: pipe.ref, inputs, schema: inputsSchema(pipe), ...warningsOf(method) };
  },
});
