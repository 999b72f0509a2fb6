import { isTable, type TomlPath, type TomlTable, type TomlValue } from "../../schemas/toml.js";

const ESCAPES: Readonly<Record<string, string>> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const LONGEST_LINE = 100;

const escapeOf = (character: string): string =>
  ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Text as it stands between `"` and `"`. */
export const escapeLine = (text: string): string => text.replace(/["\\\p{Cc}\uFEFF]/gu, escapeOf);

/** Text as it stands between `"""` and `"""`. A quote is escaped only where it could meet another. */
export const escapeBlock = (text: string): string =>
  text.replace(/^"|"(?="|$)|\\|(?![\n\t])[\p{Cc}\uFEFF]/gu, escapeOf);

export const writeKey = (key: string | number): string =>
  /^[\w-]+$/.test(String(key)) ? String(key) : `"${escapeLine(String(key))}"`;

/** A header names no index: it stands for the latest item of each list on its way. */
function writeHeader(path: TomlPath): string {
  const keys = path.filter((key) => typeof key === "string").map(writeKey);
  return typeof path.at(-1) === "number" ? `[[${keys.join(".")}]]` : `[${keys.join(".")}]`;
}

function writeFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  return /[.e]/.test(String(value)) ? String(value) : `${Object.is(value, -0) ? "-0" : value}.0`;
}

/** A value on one line, but for a string with line breaks, which keeps them. */
export function writeValue(value: TomlValue): string {
  if (typeof value === "string")
    return value.includes("\n") ? `"""\n${escapeBlock(value)}"""` : `"${escapeLine(value)}"`;
  if (typeof value === "number") return writeFloat(value);
  if (typeof value !== "object") return String(value);
  if (value instanceof Date) return value.toISOString().replace(".000", "");
  if (Array.isArray(value)) return `[${value.map(writeValue).join(", ")}]`;
  const members = Object.entries(value).map(([key, item]) => writeMember(key, item));
  return members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

export const writeMember = (key: string, value: TomlValue): string => `${writeKey(key)} = ${writeValue(value)}`;

function writeLine(key: string, value: TomlValue): string {
  const line = writeMember(key, value);
  if (!Array.isArray(value) || !(value.some(isTable) || line.length > LONGEST_LINE)) return line;
  return `${writeKey(key)} = [\n${value.map((item) => `  ${writeValue(item)},\n`).join("")}]`;
}

/** A table under its header, then the tables in it that `isSection` picks, each under its own. */
export function writeSection(path: TomlPath, table: TomlTable, isSection: (path: TomlPath) => boolean): string {
  const lines = path.length > 0 ? [writeHeader(path)] : [];
  const sections: string[] = [];
  for (const [key, value] of Object.entries(table)) {
    if (isTable(value) && isSection([...path, key])) sections.push(writeSection([...path, key], value, isSection));
    else lines.push(writeLine(key, value));
  }
  const isImplied = lines.length === 1 && path.length > 2 && sections.length > 0;
  return [...(isImplied ? [] : [`${lines.join("\n")}\n`]), ...sections].join("\n");
}
