import { failureResult, type ToolResult } from "../tools/dispatch.js";

/**
 * The result of `tools/call`, as JSON. Some hosts show the model only the text, others only the structure, so each
 * carries the whole answer. `meta` is for the host alone.
 */
export function answerOf(result: ToolResult, meta?: object): string {
  try {
    const json = JSON.stringify(result);
    const content = JSON.stringify([{ type: "text", text: json }]);
    const more = meta && result.success ? `,"_meta":${JSON.stringify(meta)}` : "";
    return `{"content":${content},"structuredContent":${json},"isError":${!result.success}${more}}`;
  } catch (error) {
    return answerOf(failureResult(error));
  }
}
