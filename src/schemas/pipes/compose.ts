import { z } from "zod/v3";
import { anyValue, either, entries, type Schema, table, text, textOrTable } from "../building-blocks.js";
import { isTable, type TomlValue } from "../toml.js";
import { pipeShape, templatingStyleSchema } from "./common.js";

export type ConstructField =
  | { readonly kind: "fixed"; readonly value: TomlValue }
  | { readonly kind: "from"; readonly from: string; readonly list_to_dict_keyed_by?: string | undefined }
  | { readonly kind: "template"; readonly template: string }
  | { readonly kind: "nested"; readonly fields: Construct };

export type Construct = Map<string, ConstructField>;

const fixedField = anyValue.transform((value): ConstructField => ({ kind: "fixed", value }));
const fromField = table({ from: text, list_to_dict_keyed_by: text.optional() }).transform(
  (field): ConstructField => ({ kind: "from", ...field }),
);
const templateField = table({ template: text }).transform((field): ConstructField => ({ kind: "template", ...field }));

const constructSchema: Schema<Construct> = entries(
  either<ConstructField>("a string, a number, a boolean, an array, or a table that is not empty", (value) => {
    if (!isTable(value)) return value instanceof Date ? undefined : fixedField;
    if (Object.hasOwn(value, "from")) return fromField;
    if (Object.hasOwn(value, "template")) return templateField;
    return Object.keys(value).length > 0 ? nestedField : undefined;
  }),
);
const nestedField = constructSchema.transform((fields): ConstructField => ({ kind: "nested", fields }));

export const templateTableShape = {
  category: z.enum(["basic", "expression", "html", "markdown", "mermaid", "llm_prompt", "img_gen_prompt"]),
  templating_style: templatingStyleSchema.optional(),
  extra_context: entries(anyValue).optional(),
  template: text,
};

export const composeShape = pipeShape("PipeCompose", {
  template: textOrTable(table(templateTableShape)).optional(),
  construct: constructSchema.optional(),
});
