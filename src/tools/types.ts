import { z } from "zod/v3";
import { GENERATED_MARK, generateTypes } from "../runtime/codegen/generate.js";
import { badFunction, brokenFunctionModule } from "../runtime/diagnostics/catalogue/python.js";
import { argumentFailure, Failure } from "../runtime/diagnostics/failure.js";
import { findPipe } from "../runtime/library/find-pipe.js";
import type { Workspace } from "../runtime/workspace/workspace.js";
import { warningsShape } from "../schemas/results.js";
import { TYPE_TARGETS } from "../schemas/types.js";
import { checkedMethod, methodShape } from "./method.js";
import { defineTool } from "./tool.js";
import { invalidMethod, warningsOf } from "./verdict.js";

/** How far into a file its mark can be. */
const HEAD = 200;
const LONGEST_QUOTE = 160;

/** Git may have changed its line endings. No more of it is read than could be the same as the code. */
function writtenAt(path: string, code: string, workspace: Workspace): string | undefined {
  if (!workspace.kindOf(path)) return undefined;
  const bytes = workspace.readBytes(path, 2 * Buffer.byteLength(code) + HEAD);
  return new TextDecoder().decode(bytes).replaceAll("\r\n", "\n");
}

function staleFailure(path: string, written: string | undefined, code: string): Failure {
  const [found, expected] = [written?.split("\n") ?? [], code.split("\n")];
  const differing = expected.findIndex((line, at) => line !== found[at]);
  const at = differing < 0 ? expected.length : differing;
  const quote = (line = ""): string => line.trim().slice(0, LONGEST_QUOTE);
  return new Failure({
    errorType: "TypesOutOfDateError",
    domain: "input",
    message:
      written === undefined
        ? `'${path}' does not exist.`
        : `'${path}' is not what the method now gives, from line ${at + 1} on.`,
    hint: "Call types with the same arguments and without check, to write it anew.",
    details:
      written === undefined
        ? {}
        : {
            location: { file: path, line: at + 1, column: 1 },
            expected: quote(expected[at]),
            actual: quote(found[at]),
          },
  });
}

export const typesTool = defineTool({
  name: "types",
  description: "Write types for code that calls a method. The target structures is for its own Python functions.",
  input: {
    ...methodShape,
    target: z.enum(TYPE_TARGETS),
    output: z.string().optional().describe("A file to write"),
    check: z.boolean().optional().describe("Only fail if output is stale"),
    overwrite: z.boolean().optional().describe("Replace another file"),
  },
  output: {
    code: z.string().optional(),
    output_path: z.string().optional(),
    changed: z.boolean().optional(),
    ...warningsShape,
  },
  effects: { writes: true, destructive: true, openWorld: false },
  async handler(args, context) {
    const { workspace } = context;
    const { target, output, check } = args;
    if (check && output === undefined)
      throw argumentFailure("check needs output.", "Give the file to check as output.");
    const method = await checkedMethod(args, context);
    // A function is written after the classes that it returns, so its faults cannot stand in their way.
    if (!method.errors.every((error) => badFunction.is(error) || brokenFunctionModule.is(error)))
      throw await invalidMethod(method);
    const asked = args.pipe === undefined ? undefined : findPipe(method.library, args.pipe);
    const { code, warnings } = generateTypes(method, target, asked);
    const result = warningsOf({ ...method, pipes: [], warnings: [] }, [...warnings, ...method.errors]);
    if (output === undefined) return { ...result, code };

    const path = workspace.resolve(output);
    const written = writtenAt(path, code, workspace);
    if (written === code) return { ...result, output_path: path, changed: false };
    if (check) throw staleFailure(path, written, code);
    const isOurs = written !== undefined && (written.trim() === "" || written.slice(0, HEAD).includes(GENERATED_MARK));
    workspace.write([{ path, content: code, replaces: args.overwrite === true || isOurs }]);
    return { ...result, output_path: path, changed: true };
  },
});
