import { z } from "zod/v3";
import { zodToJsonSchema } from "zod-to-json-schema";
import { failureSchema } from "../schemas/results.js";
import type { Tool } from "./tool.js";

/** The part of JSON Schema that every host takes. */
export interface PlainSchema {
  type?: string;
  description?: string;
  enum?: string[];
  minimum?: number;
  maximum?: number;
  items?: PlainSchema;
  properties?: Record<string, PlainSchema>;
  required?: string[];
}

type FullSchema = Omit<PlainSchema, "type"> & { type?: string | string[]; anyOf?: FullSchema[] };
type ObjectSchema = PlainSchema & { type: "object"; properties: Record<string, PlainSchema> };

export interface ListedTool {
  name: string;
  description: string;
  inputSchema: ObjectSchema;
  outputSchema: ObjectSchema;
  annotations: { readOnlyHint: boolean; destructiveHint: boolean; openWorldHint: boolean };
}

function propertiesOf(shape: z.ZodRawShape): { properties: Record<string, FullSchema>; required?: string[] } {
  const { properties = {}, required } = zodToJsonSchema(z.object(shape), { $refStrategy: "none" }) as FullSchema;
  return { properties, required };
}

function mapValues<From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

/** Hosts refuse unions, so of several forms the richest is published. The dispatcher still takes them all. */
function plainInput(full: FullSchema): PlainSchema {
  const form = full.anyOf?.find((one) => one.type === "object" || one.type === "array") ?? full.anyOf?.[0] ?? full;
  return {
    type: (Array.isArray(form.type) ? form.type[0] : form.type) ?? "object",
    description: full.description,
    enum: form.enum,
    minimum: form.minimum,
    maximum: form.maximum,
    items: form.type === "array" ? plainItem(form.items ?? {}) : undefined,
    properties:
      form.properties && Object.keys(form.properties).length > 0 ? mapValues(form.properties, plainInput) : undefined,
    required: form.required,
  };
}

/** A schema is at most two levels deep, so the keys of a list's items are left to its description. */
const plainItem = (item: FullSchema): PlainSchema => ({
  ...plainInput(item),
  properties: undefined,
  required: undefined,
});

/** Names and types only, as hosts spend the model's context on the list. docs/tools.md has the depth. */
const plainOutput = ({ type }: FullSchema): PlainSchema => (typeof type === "string" ? { type } : {});

export function listTool(tool: Tool): ListedTool {
  const input = propertiesOf(tool.input);
  const { error_type, error_domain, message, hint } = failureSchema.shape;
  const output = propertiesOf({ success: z.boolean(), ...tool.output, error_type, error_domain, message, hint });
  const { writes, destructive, openWorld } = tool.effects;
  return {
    name: tool.name,
    description: tool.description,
    inputSchema: { type: "object", properties: mapValues(input.properties, plainInput), required: input.required },
    // One open object for success and failure alike, as clients check failures against it too.
    outputSchema: { type: "object", properties: mapValues(output.properties, plainOutput), required: ["success"] },
    annotations: { readOnlyHint: !writes, destructiveHint: destructive, openWorldHint: openWorld },
  };
}
