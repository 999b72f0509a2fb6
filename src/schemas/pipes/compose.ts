import { z } from "zod/v3";
import {
  anyValue,
  either,
  entries,
  type Fields,
  type Schema,
  scalar,
  table,
  text,
  textOrTable,
} from "../building-blocks.js";
import { isTable, type TomlPath, type TomlValue } from "../toml.js";
import { pipeShape, templatingStyleSchema } from "./common.js";
import { definePipe, type TemplateSource } from "./traits.js";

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
const someText = scalar('a template that is not empty; for an empty text, write "" in place of the table', (value) =>
  typeof value === "string" && value !== "" ? value : undefined,
);
const templateField = table({ template: someText }).transform(
  (field): ConstructField => ({ kind: "template", ...field }),
);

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

export type TemplateCategory = Fields<typeof templateTableShape>["category"];

/** Every field of a construct, nested ones included, with its path in the pipe. */
export function* constructFields(
  construct: Construct | undefined,
  path: TomlPath = ["construct"],
): Generator<[ConstructField, TomlPath]> {
  for (const [name, field] of construct ?? []) {
    yield [field, [...path, name]];
    if (field.kind === "nested") yield* constructFields(field.fields, [...path, name]);
  }
}

function constructTemplates(construct: Construct | undefined): TemplateSource[] {
  return [...constructFields(construct)].flatMap(([field, path]) =>
    field.kind === "template" ? [{ source: field.template, path: [...path, "template"], style: "construct" }] : [],
  );
}

function ownTemplate(template: string | Fields<typeof templateTableShape> | undefined): TemplateSource {
  if (typeof template !== "object") return { source: template, path: ["template"], style: "basic" };
  const { template: source, category } = template;
  return { source, path: ["template", "template"], key: "template", style: "basic", category };
}

const shape = pipeShape("PipeCompose", {
  template: textOrTable(table(templateTableShape)).optional(),
  construct: constructSchema.optional(),
});

export const composePipe = definePipe(shape, {
  label: "compose",
  modelType: undefined,
  modelKeys: [],
  templates: ({ template, construct }) => [ownTemplate(template), ...constructTemplates(construct)],
  construct: (pipe) => pipe.construct,
  wiring: () => undefined,
  inheritsSystemPrompt: false,
  attaches: [],
  reader: "template",
  hasStrictTemplates: false,
  takesOneInput: false,
  givesOneValue: true,
  outputNative: undefined,
  describesOutput: false,
  mainKeys: "template or construct",
  summary:
    'Puts values together with no model. A `template` gives Text or Html. A `construct` gives a structure: each field is a fixed value, `{ from = "input.field" }`, `{ template = "…" }` or a nested table. It cannot output a list.',
  example: {
    pipe_code: "write_reply",
    description: "Lay out a reply",
    inputs: { review: "Review" },
    output: "Reply",
    template: "Thank you. You told us: $review.summary",
  },
});
