import { parse, TomlError } from "smol-toml";
import type { TomlTable } from "../../schemas/toml.js";
import { limitPassed } from "../diagnostics/catalogue/files.js";
import {
  curlyQuotes,
  foreignEncoding,
  markdownFence,
  notUtf8,
  oddSpace,
  tomlSyntax,
} from "../diagnostics/catalogue/toml.js";
import type { Diagnostic, Report } from "../diagnostics/diagnostic.js";
import { LIMITS } from "../limits.js";
import type { Place } from "../text/place.js";
import type { SourceFile } from "../text/source.js";
import { offsetOf, positionAt } from "../toml/locate.js";
import { type OutlineNode, outlineOf } from "../toml/outline.js";

// Standard 9.1.3, "Validation Rules": stage 1, "TOML Parsing".

const ENCODING_NAMES = { "utf-8-bom": "UTF-8 with a byte order mark", "utf-16le": "UTF-16", "utf-16be": "UTF-16" };
const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\ufeff]|\r(?!\n)/;

const placeAt = (file: SourceFile, offset: number): Place => ({ file, path: [], position: positionAt(file, offset) });

function syntaxFault(file: SourceFile, error: TomlError): Diagnostic {
  const place = { file, path: [], position: { line: error.line, column: error.column } };
  const reason = error.message.split("\n", 1).join("").replace("Invalid TOML document: ", "");
  if (reason.includes("excessively nested"))
    return limitPassed.at(place, { what: "The nesting", limit: `${LIMITS.nesting} levels` });
  const at = offsetOf(place);
  const lineStart = at - error.column + 1;
  const lineEnd = file.text.indexOf("\n", at);
  const line = file.text.slice(lineStart, lineEnd < 0 ? undefined : lineEnd + 1);
  if (line.trimStart().startsWith("```")) return markdownFence.at(place, {});
  if (/[=,[{] *[“”‘’]|[“”] *(?:[,\]}]|\r?\n|$)/.test(line)) return curlyQuotes.at(place, {});
  const space = ODD_SPACE.exec(line.replace(/"[^"]*"/g, (quoted) => "_".repeat(quoted.length)));
  if (!space) return tomlSyntax.at(place, { reason });
  const codePoint = `U+${space[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return oddSpace.at(placeAt(file, lineStart + space.index), { codePoint });
}

/** Dotted keys nest without brackets, which is all that smol-toml counts. */
export function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (depth > LIMITS.nesting) return true;
  for (const key in value) if (isTooDeep((value as Record<string, unknown>)[key], depth + 1)) return true;
  return false;
}

/** smol-toml rolls February 30 over into March. */
function impossibleDate(file: SourceFile, node: OutlineNode): number | undefined {
  const [date] =
    (node.value && /^\d{4}-\d\d-\d\d/.exec(file.text.slice(node.value.start, node.value.start + 10))) ?? [];
  if (date && new Date(date).toJSON()?.slice(0, 10) !== date) return node.value?.start;
  for (const child of node.children?.values() ?? []) {
    const found = impossibleDate(file, child);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Says what is odd about a file's bytes, and whether its text can be trusted. */
export function checkEncoding(file: SourceFile, report: Report): boolean {
  if (file.encoding === "windows-1252") report(notUtf8.at(placeAt(file, file.firstBadByte ?? 0), {}));
  else if (file.encoding) report(foreignEncoding.at(placeAt(file, 0), { encoding: ENCODING_NAMES[file.encoding] }));
  return file.encoding !== "windows-1252";
}

/** The file's data, or undefined once its fault is reported. */
export function parseToml(file: SourceFile, report: Report): TomlTable | undefined {
  checkEncoding(file, report);
  let data: TomlTable;
  try {
    // Python's reader gives one line feed for a CRLF in a multi-line string.
    data = parse(file.text.replaceAll("\r\n", "\n"), { integersAsBigInt: true, maxDepth: LIMITS.nesting }) as TomlTable;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    report(syntaxFault(file, error));
    return undefined;
  }
  if (isTooDeep(data, 0)) {
    report(limitPassed.at(placeAt(file, 0), { what: "The nesting", limit: `${LIMITS.nesting} levels` }));
    return undefined;
  }
  const badDate = /\d-(?:02-(?:29|3)|(?:0[469]|11)-31)/.test(file.text)
    ? impossibleDate(file, outlineOf(file).root)
    : undefined;
  if (badDate === undefined) return data;
  report(tomlSyntax.at(placeAt(file, badDate), { reason: "there is no such date" }));
  return undefined;
}
