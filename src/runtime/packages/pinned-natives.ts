import type { TomlTable } from "../../schemas/toml.js";

/*
 * The natives as the standard pins them at 9.0.0 (Native Concept Definitions, MIT). A fingerprint hashes every word of
 * them, so they are quoted exactly, and are not those of `concepts/natives.ts`, which follow the reference runtime.
 */

const field = (type: string, description: string, more: TomlTable = {}): TomlTable => ({ type, description, ...more });
const text = (description: string): TomlTable => field("text", description);
const required = (table: TomlTable): TomlTable => ({ ...table, required: true });
const holding = (code: string, description: string): TomlTable =>
  field("concept", description, { concept_ref: `native.${code}` });
const listOf = (code: string, description: string): TomlTable =>
  field("list", description, { item_type: "concept", item_concept_ref: `native.${code}` });
const dictOf = (value_type: string, description: string): TomlTable =>
  field("dict", description, { key_type: "text", value_type });

const URLS = "a storage URI, an HTTP(S) URL, or a base64 data URL";
const TIME = "The time of day, in ISO 8601 (e.g. 15:40:00, or 15:40:00+02:00 with a UTC offset).";

function storedForm(value: string, mediaTypes: string, bytes = value): TomlTable {
  return {
    url: text(`The URL of the stored ${value}: ${URLS}`),
    size: field("integer", `The length of the stored ${bytes}, in bytes as stored`),
    mime_type: text(`The MIME type of the stored ${value}: ${mediaTypes}`),
    preview: text(`The first few hundred characters of the stored ${bytes}, always its true start`),
  };
}

/** By code. */
export const PINNED_NATIVES: Readonly<Record<string, TomlTable>> = {
  Dynamic: { description: "A dynamic concept" },
  Text: {
    description: "A text",
    structure: { text: text("The text"), ...storedForm("text", "text/plain or text/markdown") },
  },
  Image: {
    description: "An image",
    structure: {
      url: required(text(`The image URL: ${URLS}`)),
      public_url: text("The public URL of the image"),
      source_prompt: text("The source prompt of the image"),
      source_negative_prompt: text("The source negative prompt of the image"),
      caption: text("The caption of the image"),
      mime_type: text("The MIME type of the image"),
      width: field("integer", "The width of the image, in pixels"),
      height: field("integer", "The height of the image, in pixels"),
      filename: text("The original filename of the image"),
    },
  },
  Document: {
    description: "A document",
    structure: {
      url: required(text(`The document URL: ${URLS}`)),
      public_url: text("The public HTTPS URL of the document"),
      mime_type: text("The MIME type of the document"),
      filename: text("The original filename of the document"),
      title: text("The title of the document or source"),
      snippet: text("A text snippet or excerpt from the document"),
    },
  },
  Html: {
    description: "HTML content",
    structure: {
      inner_html: text("The inner HTML of the content"),
      css_class: text("The CSS class of the content"),
      ...storedForm("inner HTML", "text/html"),
    },
  },
  TextAndImages: {
    description: "A text and an image",
    structure: {
      text: holding("Text", "A text content"),
      images: listOf("Image", "A list of images that were extracted from the text"),
      raw_html: text("The raw HTML of the fetched page, if requested"),
    },
  },
  Number: { description: "A number", structure: { number: required(field("number", "The number")) } },
  YesNo: {
    description: "The answer to a yes/no question",
    structure: {
      yes_no: required(field("boolean", "Whether the answer is yes (true) or no (false).")),
      probability: field(
        "number",
        "The probability that the answer is yes, from 0 to 1, when the producer reports one.",
      ),
    },
  },
  Choice: {
    description: "One option picked out of a declared set",
    structure: {
      choice: required(text("The key of the selected option.")),
      confidence: field("number", "The producer's confidence in the choice, from 0 to 1, when it reports one."),
      probabilities: dictOf(
        "number",
        "The probability of each option, keyed by option key, when the producer measures a distribution.",
      ),
    },
  },
  Rating: {
    description: "A position on an ordered scale of described levels",
    structure: {
      level: required(field("integer", "The index of the selected level, 0 being the first level declared.")),
      label: text("The label of the selected level, when the scale declares labels."),
      confidence: field("number", "The producer's confidence in the level, from 0 to 1, when it reports one."),
      probabilities: dictOf(
        "number",
        "The probability of each level, keyed by level index written as text, when the producer measures a distribution.",
      ),
      position: field(
        "number",
        "A continuous position on the scale, from 0 to the index of the last level, when the producer measures one.",
      ),
    },
  },
  Date: {
    description: "A calendar date, optionally with a time of day — as precise as its source states.",
    structure: {
      date: required(field("date", "The calendar date, in ISO 8601 (e.g. 2026-07-07). Always required.")),
      time: field(
        "time",
        `${TIME} Include it only when the source states a time — never invent a time. Keep the UTC offset exactly when the source states one.`,
      ),
    },
  },
  Time: {
    description: "A time of day, optionally with a UTC offset — as precise as its source states.",
    structure: { time: required(field("time", TIME)) },
  },
  Page: {
    description:
      "The content of a page of a document, comprising text and linked images and an optional page view image",
    structure: {
      text_and_images: required(holding("TextAndImages", "The text and images content extracted from the page")),
      page_view: holding("Image", "The screenshot of the page"),
    },
  },
  JSON: {
    description: "A JSON object",
    structure: {
      json_obj: dictOf("Any", "The JSON object"),
      ...storedForm("JSON object", "application/json", "JSON object's serialized form"),
    },
  },
  SearchResult: {
    description: "A search result with answer and sources",
    structure: {
      answer: required(text("The answer to the search query")),
      sources: required(listOf("Document", "The source documents supporting the answer")),
    },
  },
  Anything: { description: "Anything" },
  Composite: { description: "A named composition of contents" },
};
