import { z } from "zod/v3";
import { isTable, type TomlPath, type TomlValue } from "./toml.js";

export type Schema<Output> = z.ZodType<Output, z.ZodTypeDef, unknown>;
export type Fields<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** The `params` of the custom issues that these blocks raise. */
export type ShapeIssue = { readonly knownKeys: readonly string[] } | { readonly expected: string };

type Context = Pick<z.RefinementCtx, "addIssue">;

/**
 * A schema made of one function. zod's `transform` would do, but it makes an accessor for each value, which V8 keeps,
 * with the whole document, until a full collection.
 */
class Reader<Output> extends z.ZodType<Output, z.ZodTypeDef, unknown> {
  constructor(private readonly read: (value: unknown, context: Context) => Output) {
    super({});
  }

  _parse(input: z.ParseInput): z.ParseReturnType<Output> {
    let isValid = true;
    const addIssue = (issue: z.IssueData): void => {
      isValid = false;
      z.addIssueToContext(this._getOrReturnCtx(input), issue);
    };
    const value = this.read(input.data, { addIssue });
    return isValid ? z.OK(value) : z.INVALID;
  }
}

function raise(context: Context, params: ShapeIssue, path: TomlPath = []): never {
  context.addIssue({ code: "custom", params, path: [...path] });
  return z.NEVER;
}

function delegate<Output>(schema: Schema<Output>, value: unknown, context: Context, path: TomlPath): Output {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  for (const issue of parsed.error.issues) context.addIssue({ ...issue, path: [...path, ...issue.path] });
  return z.NEVER;
}

/** A value that `read` takes. `expected` finishes the sentence "It must be …". */
export function scalar<Output>(expected: string, read: (value: unknown) => Output | undefined): Schema<Output> {
  return new Reader((value, context) => read(value) ?? raise(context, { expected }));
}

/** A table with a closed set of keys. Unlike zod's strict objects, it says which keys it knows. */
export function table<Shape extends z.ZodRawShape>(shape: Shape): Schema<Fields<Shape>> {
  const knownKeys = Object.keys(shape);
  const fields = z.object(shape);
  return new Reader((value, context) => {
    if (!isTable(value)) return raise(context, { expected: "a table" });
    for (const key of Object.keys(value)) if (!Object.hasOwn(shape, key)) raise(context, { knownKeys }, [key]);
    return delegate(fields, value, context, []);
  });
}

/** A table whose keys are the author's. It gives a Map, as zod's records drop a key named `__proto__`. */
export function entries<Output>(schema: Schema<Output>): Schema<Map<string, Output>> {
  return new Reader((value, context) => {
    if (!isTable(value)) return raise(context, { expected: "a table" });
    return new Map(Object.entries(value).map(([key, item]) => [key, delegate(schema, item, context, [key])]));
  });
}

/** A union that reports only the faults of the form that the author meant. */
export function either<Output>(expected: string, pick: (value: unknown) => Schema<Output> | undefined): Schema<Output> {
  return new Reader((value, context) => {
    const schema = pick(value);
    return schema ? delegate(schema, value, context, []) : raise(context, { expected });
  });
}

export const text: Schema<string> = z.string();

export function textOrTable<Table, Text = string>(
  tableSchema: Schema<Table>,
  textSchema?: Schema<Text>,
): Schema<Table | Text> {
  return either<Table | Text>("a string or a table", (value) => {
    if (typeof value === "string") return textSchema ?? (text as Schema<Text>);
    return isTable(value) ? tableSchema : undefined;
  });
}

export const filledText: Schema<string> = scalar("a string that is not empty", (value) =>
  typeof value === "string" && value.trim() !== "" ? value : undefined,
);

export const anyValue: Schema<TomlValue> = z.custom<TomlValue>();

const TRUTHS = new Map<string, boolean>([
  ...["true", "t", "yes", "y", "on", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "off", "0"].map((word) => [word, false] as const),
]);

/** @quirk lax-booleans: The reference takes `"yes"` and `1` for true in a setting. */
export function laxBoolean(value: unknown): boolean | undefined {
  return typeof value === "object" ? undefined : TRUTHS.get(String(value).toLowerCase());
}

/** @quirk lax-numbers: The reference takes `"2.5"` and `true` for numbers in a setting. */
export function laxNumber(value: unknown): number | undefined {
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean") return Number(value);
  if (typeof value !== "string" || !/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(value.trim()))
    return undefined;
  return Number(value);
}

export const flag: Schema<boolean> = scalar("true or false", laxBoolean);

export function number(expected: string, accepts: (value: number) => boolean): Schema<number> {
  return scalar(expected, (value) => {
    const parsed = laxNumber(value);
    return parsed !== undefined && accepts(parsed) ? parsed : undefined;
  });
}

export const integer: Schema<number> = number("a whole number", Number.isInteger);

export function integerFrom(least: number): Schema<number> {
  return number(`a whole number of at least ${least}`, (value) => Number.isInteger(value) && value >= least);
}

/** @quirk strict-model-settings: A model's inline settings take no quoted number or boolean, and no `2.0` for a count. */
export const strictFlag: Schema<boolean> = scalar("true or false, without quotes", (value) =>
  typeof value === "boolean" ? value : undefined,
);

export function strictNumber(expected: string, accepts: (value: number) => boolean): Schema<number> {
  return scalar(`${expected}, without quotes`, (value) =>
    (typeof value === "number" || typeof value === "bigint") && accepts(Number(value)) ? Number(value) : undefined,
  );
}

export function strictInteger(least: number, most = Number.POSITIVE_INFINITY): Schema<number> {
  const range = Number.isFinite(most) ? `from ${least} to ${most}` : `of at least ${least}`;
  return scalar(`a whole number ${range}, without quotes or a decimal point`, (value) =>
    typeof value === "bigint" && value >= least && value <= most ? Number(value) : undefined,
  );
}
