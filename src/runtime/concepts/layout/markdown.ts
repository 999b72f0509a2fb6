import { createRequire } from "node:module";
import type MarkdownIt from "markdown-it";
import { once } from "../../text/once.js";

/** Loaded on use: few methods turn Markdown into HTML. */
const converter = once(() => {
  const Converter = createRequire(import.meta.url)("markdown-it") as typeof MarkdownIt;
  const made = new Converter("commonmark", { html: false, linkify: true }).enable([
    "table",
    "strikethrough",
    "linkify",
  ]);
  made.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
  return made;
});

/**
 * @quirk markdown-dialect: The reference reads Markdown as CommonMark with tables, strikethrough and bare URLs, and
 * escapes the HTML in it.
 */
export const markdownToHtml = (markdown: string): string => converter().render(markdown);
