import { curlyQuotes, foreignEncoding, markdownFence, notUtf8, oddSpace } from "../../diagnostics/catalogue/toml.js";
import type { Place } from "../../text/place.js";
import { deletion, lineEnd } from "../../toml/edit.js";
import { offsetOf } from "../../toml/locate.js";
import { type FileEdit, type Fixer, fixer, safely, unsafely } from "./fix.js";

const splice = ({ file }: Place, start: number, end: number, text: string): FileEdit => ({
  op: "splice",
  file,
  path: [start],
  span: { start, end },
  text,
});

/** Any edit makes a file plain UTF-8, even one that changes no character. */
const resave = (place: Place): FileEdit => splice(place, 0, 0, "");

/** Curly quotes where TOML has quotes: around a value or an item. Those inside a sentence stay. */
export const DELIMITERS = /(?<=[=,[{] {0,8})[“”‘’]+|[“”‘’]{1,3}(?= {0,8}(?:[,\]}]|\r?$))/gm;

export const straightened = (marks: string): string => marks.replace(/[“”]/g, '"').replace(/[‘’]/g, "'");

/** Faults in a file's bytes and punctuation, before it is TOML at all. */
export const TEXT_FIXERS: readonly Fixer[] = [
  fixer(foreignEncoding, ({ place }) => safely("Save the file as plain UTF-8", resave(place))),
  fixer(notUtf8, ({ place }) => unsafely("Read the file as Windows-1252, and save it as UTF-8", resave(place))),
  fixer(oddSpace, ({ place }) => {
    const { text } = place.file;
    const at = offsetOf(place);
    if (text[at] !== "\r")
      return safely("Replace the invisible character with a space", splice(place, at, at + 1, " "));
    return safely(
      "End each line with a line feed",
      ...[...text.matchAll(/\r(?!\n)/g)].map(({ index }) => splice(place, index, index + 1, "\n")),
    );
  }),
  fixer(markdownFence, ({ place }) => {
    const { text } = place.file;
    const fences = [offsetOf(place), text.trimEnd().endsWith("```") ? text.lastIndexOf("```") : -1].map((at) =>
      at < 0 ? at : text.lastIndexOf("\n", at) + 1,
    );
    const cuts = [...new Set(fences)]
      .filter((start) => start >= 0)
      .map((start) => deletion(text, { start, end: lineEnd(text, start) }));
    return unsafely("Remove the Markdown fence", ...cuts.map(({ start, end }) => splice(place, start, end, "")));
  }),
  fixer(curlyQuotes, ({ place }) => {
    const edits = [...place.file.text.matchAll(DELIMITERS)].map(({ 0: marks, index }) =>
      splice(place, index, index + marks.length, straightened(marks)),
    );
    return edits.length > 0 && unsafely("Straighten the quotes around values", ...edits);
  }),
];
