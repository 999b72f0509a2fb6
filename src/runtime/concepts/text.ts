import type { NativeCode } from "../../schemas/natives.js";
import { LIMITS } from "../limits.js";
import { Content, type Contents, type Data, holdsMoreThan, Moment, toJson } from "./data.js";

export type TextFormat = "plain" | "markdown" | "html" | "json";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&#34;",
  "'": "&#39;",
};
const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** The field that stands for a whole native value in a prompt. */
const SHOWN_FIELD: Partial<Record<NativeCode, string>> = {
  Text: "text",
  Markdown: "text",
  Html: "inner_html",
  Image: "url",
  Document: "url",
  Number: "number",
  Choice: "choice",
  Rating: "level",
  Date: "date",
  Time: "time",
};

export const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => ENTITIES[mark] ?? mark);

/** As Python prints a float. */
export function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const size = Math.abs(value);
  if (size !== 0 && (size >= 1e16 || size < 1e-4)) return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  return Number.isInteger(value) ? value.toFixed(1) : String(value);
}

/** As Python writes a string. */
export function quoted(text: string): string {
  const escaped = text.replace(/[\\\n\r\t]/g, (mark) => ESCAPES[mark] ?? mark);
  return text.includes("'") && !text.includes('"') ? `"${escaped}"` : `'${escaped.replaceAll("'", "\\'")}'`;
}

function outline(data: Data, level: number): string {
  if (data === null) return "None";
  if (typeof data === "boolean") return data ? "True" : "False";
  if (typeof data !== "object") return typeof data === "number" ? floatText(data) : String(data);
  if (data instanceof Moment) return data.iso;
  if (Array.isArray(data)) {
    return data.map((item) => `- ${outline(item, level).replaceAll("\n\n", "\n").replaceAll("\n", "\n  ")}`).join("\n");
  }
  const sections = [...(data instanceof Content ? data.fields : data)].map(([name, value]) => {
    const body = outline(value, level + 1);
    const isBlock = Array.isArray(value) || body.includes("\n\n#");
    return `${"#".repeat(level)} ${name}${isBlock ? "\n\n" : ": "}${body}`;
  });
  return sections.join("\n\n");
}

function plainText(content: Content): string {
  const { native } = content.concept;
  if (native === "YesNo") return content.fields.get("yes_no") ? "yes" : "no";
  if (native === "JSON") return JSON.stringify(toJson(content.fields.get("json_obj") ?? null), null, 4);
  const shown = native && SHOWN_FIELD[native];
  return outline(shown ? (content.fields.get(shown) ?? null) : content, 1);
}

/**
 * A value as a prompt shows it.
 * @quirk value-layout: The reference lays a structure out as Markdown headings, with `None` for a field that is not
 * set.
 */
export function contentText(content: Contents, format: TextFormat): string {
  if (holdsMoreThan(content, LIMITS.conceptValues)) throw new RangeError("The value is too large to write out.");
  if (format === "json") {
    return JSON.stringify(toJson(content), null, 4);
  }
  if (content instanceof Content) {
    content.shown ??= plainText(content);
    const text = content.shown;
    return format === "html" && content.concept.native !== "Html" ? escapeHtml(text) : text;
  }
  const bullet = (item: Contents, index: number): string =>
    item instanceof Content && item.concept.native === "Text"
      ? ` • ${contentText(item, format)}\n`
      : `\n • item #${index + 1}:\n\n${contentText(item, format)}\n`;
  return content.map(bullet).join("");
}
