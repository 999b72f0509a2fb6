import { Content } from "../../concepts/data.js";
import { contentText, escapeHtml, type TextFormat } from "../../concepts/text.js";
import { TemplateError } from "../fault.js";
import { textOf } from "../print.js";
import type { CompileOptions, TemplateCategory } from "../types.js";
import { Input, Markup, refuse, Undefined, type Value } from "../value.js";
import { type Filter, filter } from "./filter.js";
import { LIST_FILTERS } from "./lists.js";
import { NUMBER_FILTERS } from "./numbers.js";
import { TEXT_FILTERS } from "./text.js";

const FORMATS: readonly TextFormat[] = ["plain", "markdown", "html", "json"];

function formatted(value: Value, format: TextFormat): Value {
  if (value instanceof Undefined) value.fail();
  const content = value instanceof Input ? value.stuff.content : value instanceof Content ? value : undefined;
  if (!content) return textOf(value);
  const text = contentText(content, format);
  return format === "html" || (content instanceof Content && content.concept.native === "Html")
    ? new Markup(text)
    : text;
}

/** It takes the place of Jinja's own `format`, so `"%d"|format(n)` is refused. */
const format: Filter = (value, positional, named, { textFormat = "plain" }) => {
  const wanted = positional[0] ?? named.get("text_format") ?? textFormat;
  const known = FORMATS.find((name) => name === wanted);
  const hasSpare = positional.length + named.size > 1 || (named.size > 0 && !named.has("text_format"));
  if (known && !hasSpare) return formatted(value, known);
  const reason = `the filter 'format' takes ${FORMATS.join(", ")} or nothing here; to format a number, write "%.2f" % x`;
  throw new TemplateError("unavailable", reason);
};

const tag = filter({ tag_name: null }, (value, args, { tagStyle = "xml", textFormat = "plain" }) => {
  const text = textOf(formatted(value, textFormat));
  const name = textOf(args.tag_name ?? (value instanceof Input ? value.name : "data"));
  if (tagStyle === "xml") return `<${name}>\n${text}\n</${name}>`;
  if (tagStyle === "ticks") return `${name}: \`\`\`\n${text}\n\`\`\``;
  return tagStyle === "square_brackets" ? `[${name}]\n${text}\n[/${name}]` : text;
});

const escapeScriptTag = filter({}, (value) => textOf(value).replace(/<\/script/gi, "<\\/script"));

/** A dry run keeps the paragraphs, and leaves the rest of Markdown as text. */
const markdown = filter({}, (value) => {
  const paragraphs = textOf(value).split("\n\n");
  return new Markup(paragraphs.map((paragraph) => `<p>${escapeHtml(paragraph)}</p>`).join("\n"));
});

const MAY_HOLD_IMAGES = [undefined, "Image", "Page", "TextAndImages"];

/** @quirk with-images-takes: `with_images` fails on what is not set, on a plain value, and on a native with no image. */
const withImages = filter({}, (value) => {
  if (typeof value === "string") return refuse("with_images cannot take text; apply it before any other filter");
  if (value === null) return refuse("with_images is applied to a value that is not set; put it under an 'if'");
  const native = value instanceof Content ? value.concept.native : undefined;
  if (typeof value !== "object" || !MAY_HOLD_IMAGES.includes(native))
    return refuse("with_images takes only an Image, a Page, a TextAndImages, a structure or a list");
  return formatted(value, "plain");
});

const table = (own: Record<string, Filter>): ReadonlyMap<string, Filter> =>
  new Map(Object.entries({ ...TEXT_FILTERS, ...NUMBER_FILTERS, ...LIST_FILTERS, ...own }));

const PLAIN = table({});
const PROMPT = table({ format, tag, with_images: withImages });
const WITHOUT_IMAGES = table({
  format,
  tag,
  with_images: () => refuse("with_images works only in the prompt of a pipe that calls a model"),
});

/**
 * @quirk filters-by-category: The reference adds filters of its own by a template's category, and its `format` takes
 * the place of Jinja's.
 */
const BY_CATEGORY: Readonly<Record<TemplateCategory, ReadonlyMap<string, Filter>>> = {
  basic: table({ format, tag }),
  expression: PLAIN,
  mermaid: PLAIN,
  html: table({ format, tag, markdown, escape_script_tag: escapeScriptTag }),
  markdown: table({ format, tag, escape_script_tag: escapeScriptTag }),
  llm_prompt: WITHOUT_IMAGES,
  img_gen_prompt: WITHOUT_IMAGES,
};

export function filtersFor({ category, attachesImages }: CompileOptions): ReadonlyMap<string, Filter> {
  return attachesImages ? PROMPT : BY_CATEGORY[category];
}
