/** The part of JSON Schema that the tools' shapes use. */
export interface Schema {
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly required?: readonly string[];
}

interface Member {
  readonly path: string;
  readonly forms: readonly Schema[];
  readonly isRequired: boolean;
}

const formsOf = (schema: Schema): Schema[] => schema.anyOf?.flatMap(formsOf) ?? [schema];
const typesOf = (forms: readonly Schema[]): string[] => [...new Set(forms.flatMap(({ type }) => type ?? "anything"))];

/** Everything under a schema, at any depth. `[]` stands for a list's items, and `*` for a record's values. */
function membersOf({ properties = {}, required = [], items, additionalProperties }: Schema, above: string): Member[] {
  const children = Object.entries(properties).map(([name, schema]) => ({
    path: `${above}.${name}`,
    schema,
    isRequired: required.includes(name),
  }));
  if (items) children.push({ path: `${above}[]`, schema: items, isRequired: false });
  if (typeof additionalProperties === "object")
    children.push({ path: `${above}.*`, schema: additionalProperties, isRequired: false });
  return children.flatMap(({ path, schema, isRequired }) => {
    const forms = formsOf(schema);
    return [{ path, forms, isRequired }, ...forms.flatMap((form) => membersOf(form, path))];
  });
}

const wordsOf = (forms: readonly Schema[]): string[] =>
  forms.flatMap((form) => form.enum ?? []).map((word) => JSON.stringify(word));

/** A fact for each form that is taken, so that an argument can take more and never less. */
export function argumentFacts(tool: string, input: Schema): string[] {
  const needed = input.required?.toSorted().join(", ") || "nothing";
  const taken = membersOf(input, tool).flatMap(({ path, forms }) =>
    [...typesOf(forms), ...wordsOf(forms)].map((form) => `argument ${path} takes ${form}`),
  );
  return [`tool ${tool} needs ${needed}`, ...taken];
}

/** One fact for all of a field's types, as a caller is not ready for another. */
export function resultFacts(tool: string, output: Schema): string[] {
  return membersOf(output, tool).flatMap(({ path, forms, isRequired }) => [
    `result ${path} is ${typesOf(forms).sort().join(" or ")}`,
    ...(isRequired ? [`result ${path} is always there`] : []),
    ...wordsOf(forms).map((word) => `result ${path} can be ${word}`),
  ]);
}
