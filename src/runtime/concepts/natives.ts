import { NATIVE_CODES, type NativeCode } from "../../schemas/natives.js";
import type { Concept, Field, ValueType } from "./concept.js";

const text: ValueType = { kind: "text" };
const integer: ValueType = { kind: "integer" };
const number: ValueType = { kind: "number" };
const probabilities: ValueType = { kind: "dict", value: number };
const holding = (concept: Concept): ValueType => ({ kind: "concept", concept });
const listOf = (concept: Concept): ValueType => ({ kind: "list", item: holding(concept) });

type FieldRow = readonly [name: string, type: ValueType, description: string, required?: "required"];

function native(code: NativeCode, description: string, ...rows: FieldRow[]): Concept {
  const fields = new Map<string, Field>(
    rows.map(([name, type, description, required]) => [name, { name, type, description, required: !!required }]),
  );
  const identity = { ref: `native.${code}`, domain: "native", code, native: code };
  return { ...identity, description, fields, parent: undefined, broken: false, place: undefined };
}

const Text = native("Text", "A text", ["text", text, "The text", "required"]);

const Image = native(
  "Image",
  "An image",
  ["url", text, "A URL or a file path", "required"],
  ["public_url", text, "Where anyone can fetch it"],
  ["source_prompt", text, "The prompt that it was made from"],
  ["source_negative_prompt", text, "The negative prompt that it was made from"],
  ["caption", text, "Its caption"],
  ["mime_type", text, "Its media type"],
  ["width", integer, "In pixels; comes with height"],
  ["height", integer, "In pixels; comes with width"],
  ["filename", text, "The name of its file"],
);

const Document = native(
  "Document",
  "A document, such as a PDF or a web page",
  ["url", text, "A URL or a file path", "required"],
  ["public_url", text, "Where anyone can fetch it"],
  ["mime_type", text, "Its media type"],
  ["filename", text, "The name of its file"],
  ["title", text, "Its title"],
  ["snippet", text, "A short excerpt"],
);

const TextAndImages = native(
  "TextAndImages",
  "A text with its images",
  ["text", holding(Text), "The text"],
  ["images", listOf(Image), "The images found in it"],
  ["raw_html", text, "A fetched page's HTML, if it was asked for"],
);

/**
 * @quirk no-stored-form: The reference's natives have the fields of standard 8.0.0, so no Text, Html or JSON has a
 * `url`.
 */
export const NATIVES: Readonly<Record<NativeCode, Concept>> = {
  Dynamic: native("Dynamic", "A value whose concept is known only at run time"),
  Text,
  Markdown: { ...native("Markdown", "A text in Markdown", ["text", text, "The Markdown", "required"]), parent: Text },
  Image,
  Document,
  Html: native(
    "Html",
    "A piece of HTML",
    ["inner_html", text, "The markup", "required"],
    ["css_class", text, "A class for an element around it"],
  ),
  TextAndImages,
  Number: native("Number", "A number", ["number", number, "The number", "required"]),
  YesNo: native(
    "YesNo",
    "The answer to a yes/no question",
    ["yes_no", { kind: "boolean" }, "True for yes", "required"],
    ["probability", number, "How likely yes is, from 0 to 1"],
  ),
  Choice: native(
    "Choice",
    "One of several options",
    ["choice", text, "The option's key", "required"],
    ["confidence", number, "From 0 to 1"],
    ["probabilities", probabilities, "By option"],
  ),
  Rating: native(
    "Rating",
    "A level on a scale",
    ["level", integer, "The level's index, from 0", "required"],
    ["label", text, "The level's label"],
    ["confidence", number, "From 0 to 1"],
    ["probabilities", probabilities, "By level"],
    ["position", number, "A place between levels"],
  ),
  Date: native(
    "Date",
    "A date, with or without a time",
    ["date", { kind: "date" }, "As 2026-07-07", "required"],
    ["time", { kind: "time" }, "As 15:40:00"],
  ),
  Time: native("Time", "A time of day", ["time", { kind: "time" }, "As 15:40:00", "required"]),
  Page: native(
    "Page",
    "One page of a document",
    ["text_and_images", holding(TextAndImages), "What was extracted", "required"],
    ["page_view", holding(Image), "A picture of the page"],
  ),
  JSON: native("JSON", "A JSON object", [
    "json_obj",
    { kind: "dict", value: { kind: "any" } },
    "The object",
    "required",
  ]),
  SearchResult: native(
    "SearchResult",
    "The answer to a web search",
    ["answer", text, "The answer", "required"],
    ["sources", listOf(Document), "Where it comes from"],
  ),
  Anything: native("Anything", "A value of any concept"),
  Composite: native("Composite", "The results of a parallel's branches, by name"),
};

export const NATIVE_CONCEPTS: readonly Concept[] = NATIVE_CODES.map((code) => NATIVES[code]);
