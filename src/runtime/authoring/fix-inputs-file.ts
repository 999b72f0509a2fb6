import { curlyQuotes, markdownFence } from "../diagnostics/catalogue/toml.js";
import { Failure } from "../diagnostics/failure.js";
import { checkEncoding } from "../documents/parse-toml.js";
import { readInputsFile } from "../inputs/read-inputs.js";
import type { SourceFile } from "../text/source.js";
import { DELIMITERS, straightened } from "./fixes/text.js";
import type { Applied } from "./repair.js";

function withoutFence(text: string): string {
  const trimmed = text.trim();
  const isFenced = trimmed.startsWith("```") && trimmed.endsWith("```");
  return isFenced ? trimmed.slice(trimmed.indexOf("\n") + 1, -3) : text;
}

/** The quotes that JSON has and TOML lacks: those around a key, and after its colon. */
const JSON_KEYS = /(?<=^[ \t]{0,32})“|[“”](?= ?:)|(?<=["”] ?: ?)[“”]/gm;

const GUESSES = [
  { kind: markdownFence, description: "Remove the Markdown fence", apply: withoutFence },
  {
    kind: curlyQuotes,
    description: "Straighten the quotes around keys and values",
    apply: (text: string) => text.replace(JSON_KEYS, straightened).replace(DELIMITERS, straightened),
  },
];

function isReadable(name: string, text: string): boolean {
  try {
    readInputsFile({ name, text }, "", () => {});
    return true;
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}

/** The text to save in an inputs file, and why. A guess is kept only if the file can then be read. */
export function fixInputsFile(file: SourceFile, unsafe: boolean): { applied: Applied[]; text: string } {
  const resaved: Applied[] = [];
  const safe = file.encoding !== "windows-1252";
  if (safe || unsafe)
    checkEncoding(file, (fault) =>
      resaved.push({ fault, fix: { description: "Save the file as plain UTF-8", safe, edits: [] } }),
    );

  const guessed: Applied[] = [];
  let { text } = file;
  for (const { kind, description, apply } of unsafe ? GUESSES : []) {
    const next = isReadable(file.name, text) ? text : apply(text);
    const place = { file, path: [], position: { line: 1, column: 1 } };
    if (next !== text) guessed.push({ fault: kind.at(place, {}), fix: { description, safe: false, edits: [] } });
    text = next;
  }
  return guessed.length > 0 && isReadable(file.name, text)
    ? { applied: [...resaved, ...guessed], text }
    : { applied: resaved, text: file.text };
}
