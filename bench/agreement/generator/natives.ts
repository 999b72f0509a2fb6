import type { Concept, Field } from "./model.js";

const must = (name: string, holds: Field["holds"]): Field => ({ name, holds, isList: false, presence: "required" });
const may = (name: string, holds: Field["holds"]): Field => ({ name, holds, isList: false, presence: "optional" });
const many = (name: string, holds: Concept): Field => ({ name, holds, isList: true, presence: "optional" });
const native = (code: string, ...fields: Field[]): Concept => ({ domain: "native", code, native: code, fields });

const Text = native("Text", must("text", "text"));
const Image = native("Image", must("url", "text"), may("caption", "text"), may("width", "integer"));
const Document = native("Document", must("url", "text"), may("title", "text"), may("filename", "text"));
const TextAndImages = native("TextAndImages", may("text", Text), many("images", Image));

export const NATIVES = {
  Text,
  Image,
  Document,
  TextAndImages,
  Markdown: { ...native("Markdown", must("text", "text")), parent: Text },
  Html: native("Html", must("inner_html", "text"), may("css_class", "text")),
  Number: native("Number", must("number", "number")),
  YesNo: native("YesNo", must("yes_no", "boolean"), may("probability", "number")),
  Choice: native("Choice", must("choice", "text"), may("confidence", "number")),
  Rating: native("Rating", must("level", "integer"), may("label", "text")),
  Date: native("Date", must("date", "date"), may("time", "time")),
  Time: native("Time", must("time", "time")),
  Page: native("Page", must("text_and_images", TextAndImages), may("page_view", Image)),
  JSON: native("JSON", must("json_obj", "dict")),
  SearchResult: native("SearchResult", must("answer", "text"), many("sources", Document)),
  Anything: native("Anything"),
  Dynamic: native("Dynamic"),
  Composite: native("Composite"),
} satisfies Record<string, Concept>;

export const ALL_NATIVES: readonly Concept[] = Object.values(NATIVES);

/** The native that a binding step makes of a plain field. */
export const NATIVE_OF_FIELD = {
  text: Text,
  integer: NATIVES.Number,
  number: NATIVES.Number,
  boolean: NATIVES.YesNo,
  date: NATIVES.Date,
  datetime: NATIVES.Date,
  time: NATIVES.Time,
  dict: NATIVES.JSON,
  untyped: NATIVES.Anything,
} as const;
