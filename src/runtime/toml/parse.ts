import { parse, TomlError } from "smol-toml";
import type { TomlTable } from "../../schemas/toml.js";
import { tomlSyntax } from "../diagnostics/catalogue/toml.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { LIMITS } from "../limits.js";
import type { SourceFile } from "../workspace/sources.js";

/** The file's data, or undefined once its fault is reported. */
export function parseToml(file: SourceFile, report: Report): TomlTable | undefined {
  try {
    return parse(file.text, { integersAsBigInt: true, maxDepth: LIMITS.nesting }) as TomlTable;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n", 1).join("").replace("Invalid TOML document: ", "");
    report(tomlSyntax.at({ file, path: [], position: { line: error.line, column: error.column } }, { reason }));
    return undefined;
  }
}
