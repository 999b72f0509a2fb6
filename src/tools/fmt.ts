import { z } from "zod/v3";
import { filesToFormat, formattedText } from "../runtime/authoring/format-files.js";
import { argumentFailure, Failure, limitFailure } from "../runtime/diagnostics/failure.js";
import { itemOf } from "../runtime/diagnostics/report.js";
import { LIMITS } from "../runtime/limits.js";
import { countOf } from "../runtime/text/wording.js";
import { withoutMark } from "../runtime/workspace/decode.js";
import type { FileWrite } from "../runtime/workspace/workspace.js";
import type { Item } from "../schemas/results.js";
import { defineTool } from "./tool.js";

function unreadable(faults: readonly Item[], details: object): Failure {
  const files = new Set(faults.map(({ location }) => location.file));
  return new Failure({
    errorType: "FormatError",
    domain: "input",
    message: `${countOf(files.size, "file")} could not be read as TOML, and ${files.size === 1 ? "was" : "were"} left alone.`,
    hint: "Mend each as its hint says, or call fix.",
    details: { validation_errors: faults, ...details },
  });
}

function notFormatted(count: number, details: object): Failure {
  return new Failure({
    errorType: "FormatError",
    domain: "input",
    message: `${countOf(count, "file")} ${count === 1 ? "is" : "are"} not formatted.`,
    hint: "Run mthds-mcp fmt without --check.",
    details: { ...details },
  });
}

/** A command and a function, and not in the server's list: there `edit` formats a method. */
export const fmtTool = defineTool({
  name: "fmt",
  description: "Format bundles, manifests and test files as plxt fmt does. A file that does not parse is left alone.",
  input: {
    paths: z.array(z.string()).optional().describe("Files, or folders to search"),
    content: z.string().optional().describe("Or one bundle's text"),
    check: z.boolean().optional().describe("Write nothing, and fail if a file would change"),
  },
  output: {
    changed_files: z.array(z.string()).describe("With check, those that would change"),
    total_files: z.number(),
    content: z.string().optional(),
  },
  effects: { writes: true, destructive: false, openWorld: false },
  handler({ paths = [], content, check }, { workspace }) {
    if ((content === undefined) === (paths.length === 0))
      throw argumentFailure(
        "Give one of paths and content.",
        "paths lists files or folders; content is a bundle's text.",
      );
    if (Buffer.byteLength(content ?? "") > LIMITS.fileBytes) throw limitFailure("The bundle", "4 MiB for one file");
    const files =
      content === undefined
        ? filesToFormat(paths, workspace).map((path) => ({ ...workspace.readText(path), name: path }))
        : [{ name: "bundle.mthds", path: undefined, ...withoutMark(content) }];
    const faults: Item[] = [];
    const outcomes = files.map((file) => ({ file, text: formattedText(file, (fault) => faults.push(itemOf(fault))) }));
    const changes = outcomes.flatMap(({ file, text }) =>
      text === undefined || text === file.text ? [] : { file, text },
    );
    const writes = changes.flatMap(({ file, text }): FileWrite[] =>
      file.path && !check ? [{ path: file.path, content: text, replaces: file }] : [],
    );
    workspace.write(writes);

    const summary = { changed_files: changes.map(({ file }) => file.name), total_files: files.length };
    if (faults.length > 0) throw unreadable(faults, summary);
    if (check && changes.length > 0) throw notFormatted(changes.length, summary);
    return { ...summary, content: content === undefined ? undefined : outcomes[0]?.text };
  },
});
