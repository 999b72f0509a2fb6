import type { NativeCode } from "../../../schemas/natives.js";
import { LIMITS } from "../../limits.js";
import { type Content, type Contents, type Data, holdsMoreThan, Moment } from "../data.js";
import { pythonIso } from "../moments.js";
import { jsonText, underItems } from "./dump.js";
import { htmlOf, listHtml } from "./html.js";
import { listText, markdownText, plainText, textWithImages } from "./plain.js";

export type TextFormat = "plain" | "markdown" | "html" | "json";

const ON_ONE_LINE: readonly (NativeCode | undefined)[] = [
  "Text",
  "Markdown",
  "Number",
  "YesNo",
  "Choice",
  "Rating",
  "Date",
  "Time",
];

/** @quirk json-layout: The reference writes JSON in ASCII, a small native on one line, and a list under `items`. */
function asJson(content: Contents): string {
  if (Array.isArray(content)) return jsonText(underItems(content), "");
  const { concept, fields } = content;
  if (concept.native === "JSON") return plainText(content);
  if (!ON_ONE_LINE.includes(concept.native)) return jsonText(content, "");
  const shown = [...fields]
    .filter(([, value]) => value !== null || concept.native === "Date")
    .map(([name, value]): [string, Data] => [name, value instanceof Moment ? pythonIso(value) : value]);
  return jsonText(new Map(shown));
}

function checkSize(data: Data): void {
  if (holdsMoreThan(data, LIMITS.conceptValues)) throw new RangeError("The value is too large to write out.");
}

/** A value as a prompt shows it. */
export function contentText(content: Contents, format: TextFormat): string {
  checkSize(content);
  if (format === "json") return asJson(content);
  if (format === "markdown") return markdownText(content);
  if (Array.isArray(content)) return format === "html" ? listHtml(content) : listText(content);
  return format === "html" ? htmlOf(content) : plainText(content);
}

/** A value as a prompt shows it when its images go with it. */
export function illustratedText(data: Data, tokenFor: (image: Content) => string): string {
  checkSize(data);
  return textWithImages(data, tokenFor);
}
