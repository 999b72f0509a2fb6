import { Content, type Contents, type Data, Moment } from "../data.js";
import { pythonIso } from "../moments.js";
import { NATIVES } from "../natives.js";
import { scalarText } from "../text.js";
import { jsonText, outline } from "./dump.js";

/** A field's text, which is empty where it is not set. */
export function textAt({ fields }: Content, name: string): string {
  const value = fields.get(name) ?? "";
  if (typeof value !== "object") return scalarText(value);
  return value instanceof Moment ? pythonIso(value) : value instanceof Content ? plainText(value) : outline(value);
}

export const itemsAt = ({ fields }: Content, name: string): Content[] =>
  [fields.get(name)].flat().filter((item) => item instanceof Content);

export const publicUrl = (file: Content): string => textAt(file, "public_url") || textAt(file, "url");

function withSnippet(line: string, document: Content): string {
  const snippet = textAt(document, "snippet");
  return snippet ? `${line}\n  ${snippet}` : line;
}

function withSources(result: Content, heading: string, write: (source: Content) => string): string {
  const sources = itemsAt(result, "sources").map(write);
  return textAt(result, "answer") + (sources.length > 0 ? `\n\n${heading}\n${sources.join("\n")}` : "");
}

/** @quirk native-layouts: The reference shows each native in a way of its own, such as a Rating by its label. */
function written(content: Content): string {
  const text = (name: string): string => textAt(content, name);
  switch (content.concept.native) {
    case "Text":
    case "Markdown":
    case "TextAndImages":
      return text("text");
    case "Html":
      return text("inner_html");
    case "Image":
      return text("url");
    case "Document":
      return withSnippet(text("title") ? `- ${text("title")}: ${text("url")}` : text("url"), content);
    case "Number":
      return text("number");
    case "YesNo":
      return content.fields.get("yes_no") ? "yes" : "no";
    case "Choice":
      return text("choice");
    case "Rating":
      return text("label") || text("level");
    case "Date":
      return [text("date"), text("time")].filter(Boolean).join("T");
    case "Time":
      return text("time");
    case "JSON":
      return jsonText(content.fields.get("json_obj") ?? null, "");
    case "SearchResult":
      return withSources(content, "Sources:", plainText);
    default:
      return outline(content);
  }
}

export function plainText(content: Content): string {
  content.shown ??= written(content);
  return content.shown;
}

export function markdownText(content: Contents): string {
  if (Array.isArray(content)) return listText(content);
  switch (content.concept.native) {
    case "Image":
      return `![${textAt(content, "url")}](${textAt(content, "url")})`;
    case "Document":
      return withSnippet(`[${textAt(content, "title") || publicUrl(content)}](${publicUrl(content)})`, content);
    case "JSON":
      return outline(content.fields.get("json_obj") ?? null);
    case "SearchResult":
      return withSources(content, "**Sources:**\n", (source) => `- ${markdownText(source)}`);
    default:
      return plainText(content);
  }
}

/** @quirk list-layout: The reference gives bullets to a list of plain Text, and numbers the items of any other, each as Markdown. */
export function listText(items: readonly Contents[]): string {
  const arePlain = items.every((item) => item instanceof Content && item.concept === NATIVES.Text);
  const entry = (text: string, index: number): string =>
    arePlain ? ` • ${text}\n` : `\n • item #${index + 1}:\n\n${text}\n`;
  return items.map(markdownText).map(entry).join("");
}

/** @quirk with-images-layout: Under `with_images` the reference writes a line for each field that is set, and a token for each image. */
export function textWithImages(data: Data, tokenFor: (image: Content) => string): string {
  if (data === null) return "";
  if (typeof data !== "object") return scalarText(data);
  if (data instanceof Moment) return pythonIso(data).replace("T", " ");
  const inner = (part: Data): string => textWithImages(part, tokenFor);
  const lines = (parts: readonly string[]): string => parts.filter(Boolean).join("\n");
  const named = (fields: ReadonlyMap<string, Data>): string =>
    lines(
      [...fields].map(([name, part]) => [name, inner(part)]).map(([name, text]) => (text ? `${name}: ${text}` : "")),
    );
  if (Array.isArray(data)) return lines(data.map(inner));
  if (data instanceof Map) return named(data);
  const { native } = data.concept;
  if (native === "Image") return tokenFor(data);
  if (native === "TextAndImages") return lines([plainText(data), ...itemsAt(data, "images").map(tokenFor)]);
  return native === undefined || native === "Page" || native === "Composite" ? named(data.fields) : plainText(data);
}
