import { failureResult, type ToolResult } from "../tools/dispatch.js";

/**
 * The result of `tools/call`, as JSON. Some hosts show the model only the text, others only the structure, so each
 * carries the whole answer.
 */
export function answerOf(result: ToolResult): string {
  try {
    const json = JSON.stringify(result);
    const content = JSON.stringify([{ type: "text", text: json }]);
    return `{"content":${content},"structuredContent":${json},"isError":${!result.success}}`;
  } catch (error) {
    return answerOf(failureResult(error));
  }
}

/** A result that is JSON already. Stdio sends it as it is, so a large one does not hold up the thread that answers. */
export class WrittenResult {
  [field: string]: unknown;

  constructor(readonly json: string) {}

  toJSON(): unknown {
    return JSON.parse(this.json);
  }
}
