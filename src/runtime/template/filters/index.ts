import { Content } from "../../concepts/data.js";
import { contentText, illustratedText, type TextFormat } from "../../concepts/layout/index.js";
import { markdownToHtml } from "../../concepts/layout/markdown.js";
import { TemplateError } from "../fault.js";
import { escaped, textOf } from "../print.js";
import type { CompileOptions, TemplateCategory } from "../types.js";
import { contentIn, Input, isList, Markup, markdownIn, refuse, Undefined, unmarked, type Value } from "../value.js";
import { type Filter, filter } from "./filter.js";
import { LIST_FILTERS } from "./lists.js";
import { NUMBER_FILTERS } from "./numbers.js";
import { markedAs, TEXT_FILTERS } from "./text.js";

const FORMATS: readonly TextFormat[] = ["plain", "markdown", "html", "json"];

function formatted(value: Value, format: TextFormat): string {
  if (value instanceof Undefined) value.fail();
  const content = contentIn(value);
  return content ? contentText(content, format) : textOf(value);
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

const formatInHtml: Filter = (value, positional, named, context) => {
  const wanted = positional[0] ?? named.get("text_format") ?? "html";
  return markdownIn(value) && wanted === "html" ? escaped(value) : format(value, positional, named, context);
};

/** @quirk tag-is-plain: The reference's `@x` writes plain text, whatever the `text_format`. */
const tag = filter({ tag_name: null }, (value, args, { tagStyle = "xml" }) => {
  const text = formatted(value, "plain");
  const given = args.tag_name ?? (value instanceof Input ? value.name : null);
  const name = textOf(given ?? "data");
  if (tagStyle === "xml") return `<${name}>\n${text}\n</${name}>`;
  if (tagStyle === "ticks") return `${given === null ? "" : `${name}: `}\`\`\`\n${text}\n\`\`\``;
  return tagStyle === "square_brackets" ? `[${name}]\n${text}\n[/${name}]` : text;
});

/** @quirk script-escape: The reference's `escape_script_tag` writes every `<` of a string as `\u003c`, and leaves any other value alone. */
const escapeScriptTag = filter({}, (value) => {
  const text = unmarked(value);
  return typeof text === "string" ? markedAs(value, text.replaceAll("<", "\\u003c")) : value;
});

const markdown = filter({}, (value) => new Markup(value === null ? "" : markdownToHtml(textOf(value))));

const MAY_HOLD_IMAGES = [undefined, "Image", "Page", "TextAndImages"];

/** @quirk with-images-takes: `with_images` fails on what is not set, on a plain value, and on a native with no image. */
const withImages = filter({}, (value, _, { images }) => {
  if (typeof value === "string") return refuse("with_images cannot take text; apply it before any other filter");
  if (value === null) return refuse("with_images is applied to a value that is not set; put it under an 'if'");
  const native = value instanceof Content ? value.concept.native : undefined;
  if (typeof value !== "object" || !MAY_HOLD_IMAGES.includes(native))
    return refuse("with_images takes only an Image, a Page, a TextAndImages, a structure or a list");
  const items = isList(value) && value.every((item) => item instanceof Content) ? [...value] : undefined;
  const content = contentIn(value) ?? items;
  return content && images ? illustratedText(content, (image) => images.of(image)) : formatted(value, "plain");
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
  html: table({ format: formatInHtml, tag, markdown, escape_script_tag: escapeScriptTag }),
  markdown: table({ format, tag, escape_script_tag: escapeScriptTag }),
  llm_prompt: WITHOUT_IMAGES,
  img_gen_prompt: WITHOUT_IMAGES,
};

export function filtersFor({ category, attachesImages }: CompileOptions): ReadonlyMap<string, Filter> {
  return attachesImages ? PROMPT : BY_CATEGORY[category];
}
