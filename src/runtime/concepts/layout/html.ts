import { Content, type Data, Moment } from "../data.js";
import { pythonIso } from "../moments.js";
import { escapeHtml, scalarText } from "../text.js";
import { markdownToHtml } from "./markdown.js";
import { itemsAt, plainText, publicUrl, textAt } from "./plain.js";

const EMPTY = "<em>empty</em>";

/** Python's own escaping spells quotes otherwise than Jinja's. */
const escaped = (text: string): string => escapeHtml(text).replaceAll("&#34;", "&quot;").replaceAll("&#39;", "&#x27;");

const each = (tag: string, parts: readonly string[]): string =>
  parts.map((part) => `<${tag}>${part}</${tag}>`).join("");
const row = (name: string, cell: string): string => `<tr><th>${escaped(name)}</th><td>${cell}</td></tr>`;
const list = (items: readonly string[]): string => `<ul>${each("li", items)}</ul>`;

/** The keys of a list of objects that all have the same. */
function columnsOf(items: readonly Data[]): string[] | undefined {
  const [first] = items;
  const keys = first instanceof Map ? [...first.keys()] : undefined;
  const isRow = (item: Data): boolean =>
    item instanceof Map && item.size === keys?.length && keys.every((key) => item.has(key));
  return items.every(isRow) ? keys : undefined;
}

function jsonHtml(data: Data): string {
  if (data instanceof Map)
    return data.size === 0
      ? ""
      : `<table >${[...data].map(([key, item]) => row(key, jsonHtml(item))).join("")}</table>`;
  if (!Array.isArray(data)) return data === null ? "None" : htmlOf(data);
  const columns = columnsOf(data);
  if (!columns) return data.length === 0 ? "" : list(data.map(jsonHtml));
  const cells = (item: Data): string[] => columns.map((key) => jsonHtml((item as Map<string, Data>).get(key) ?? null));
  const rows = data.map((item) => `<td>${cells(item).join("</td><td>")}</td>`);
  const head = `<thead><tr><th>${columns.map(escaped).join("</th><th>")}</th></tr></thead>`;
  return `<table >${head}<tbody>${each("tr", rows)}</tbody></table>`;
}

function documentHtml(document: Content): string {
  const [url, snippet] = [publicUrl(document), textAt(document, "snippet")];
  const link = `<a href="${escaped(url)}" class="msg-document">${escaped(textAt(document, "title") || url)}</a>`;
  return snippet ? `${link}<br/><small>${escaped(snippet)}</small>` : link;
}

function table({ fields }: Content): string {
  const rows = [...fields].flatMap(([name, value]) => (value === null ? [] : [row(name, htmlOf(value))]));
  return `<table>${rows.join("") || `<tr><td>${EMPTY}</td></tr>`}</table>`;
}

function contentHtml(content: Content): string {
  switch (content.concept.native) {
    case undefined:
    case "Page":
    case "Composite":
      return table(content);
    case "Markdown":
      return markdownToHtml(textAt(content, "text"));
    case "Html": {
      const [markup, style] = [textAt(content, "inner_html"), textAt(content, "css_class")];
      return style ? `<div class="${escapeHtml(style)}">${markup}</div>` : markup;
    }
    case "Image":
      return `<img src="${escaped(publicUrl(content))}" class="msg-img">`;
    case "Document":
      return documentHtml(content);
    case "JSON":
      return jsonHtml(content.fields.get("json_obj") ?? null);
    case "TextAndImages":
      return textAt(content, "raw_html") || escaped(plainText(content));
    case "SearchResult": {
      const sources = itemsAt(content, "sources").map(htmlOf);
      const cited = sources.length > 0 ? `<h4>Sources</h4>${list(sources)}` : "";
      return `<div><p>${escaped(textAt(content, "answer"))}</p>${cited}</div>`;
    }
    default:
      return escaped(plainText(content));
  }
}

/** @quirk html-layout: As HTML, the reference lays a structure out as a table of the fields that are set. */
export function htmlOf(data: Data): string {
  if (data === null) return "<em>None</em>";
  if (typeof data !== "object") return escaped(scalarText(data));
  if (data instanceof Moment) return pythonIso(data);
  if (data instanceof Content) return contentHtml(data);
  if (Array.isArray(data)) return data.length === 0 ? EMPTY : list(data.map(htmlOf));
  const terms = [...data].map(([key, item]) => `<dt>${escaped(key)}</dt><dd>${htmlOf(item)}</dd>`);
  return data.size === 0 ? EMPTY : `<dl>${terms.join("")}</dl>`;
}

export const listHtml = (items: readonly Data[]): string => list(items.length === 0 ? [EMPTY] : items.map(htmlOf));
