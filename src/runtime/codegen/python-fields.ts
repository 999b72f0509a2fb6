import type { Json } from "../concepts/data.js";
import type { Facts } from "../concepts/facts/facts.js";
import type { Format } from "../concepts/facts/formats.js";
import type { Declaration, Member, Shape } from "./model.js";
import { callLines, INDENT, literal, type PythonFile, rawLiteral } from "./python-file.js";

const BUILTINS = { text: "str", integer: "int", number: "float", boolean: "bool" };

const FORMAT_TYPES: Partial<Record<Format, readonly [module: string, name: string]>> = {
  uri: ["pydantic", "AnyUrl"],
  "date-time": ["pydantic", "AwareDatetime"],
  uuid: ["uuid", "UUID"],
  ipv4: ["ipaddress", "IPv4Address"],
  ipv6: ["ipaddress", "IPv6Address"],
};

/** For a value that stays a `str`. pydantic's own type for an email address needs another package. */
const FORMAT_PATTERNS: Readonly<Record<Format, string>> = {
  email: String.raw`^[^@\s]+@[^@\s]+\.[^@\s]+$`,
  uri: String.raw`^[A-Za-z][A-Za-z0-9+.-]*:\S*$`,
  "date-time": String.raw`^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)$`,
  uuid: "^[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}$",
  hostname: String.raw`^[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*\.?$`,
  ipv4: String.raw`^\d{1,3}(\.\d{1,3}){3}$`,
  ipv6: "^[0-9A-Fa-f]*:[0-9A-Fa-f:.]+$",
};

export interface Dialect {
  /** The Python name of a declaration. */
  nameOf(declaration: Declaration): string;
  /** Whether a text with a format may be read into a type such as `UUID`. */
  readonly parsesFormats: boolean;
}

/** Writes the fields of pydantic models. */
export class PythonFields {
  constructor(
    private readonly file: PythonFile,
    private readonly dialect: Dialect,
  ) {}

  private formatType({ format, pattern, minLength, maxLength }: Facts = {}): readonly [string, string] | undefined {
    const isAlone = [pattern, minLength, maxLength].every((fact) => fact === undefined);
    return format && isAlone && this.dialect.parsesFormats ? FORMAT_TYPES[format] : undefined;
  }

  annotation(shape: Shape): string {
    const builtin = (name: string): string => this.file.use("builtins", name);
    switch (shape.kind) {
      case "named":
        return this.dialect.nameOf(shape.declaration);
      case "choices":
        return `${this.file.use("typing", "Literal")}[${shape.choices.map(literal).join(", ")}]`;
      case "list":
        return `${builtin("list")}[${this.annotation(shape.item)}]`;
      case "dict":
        return `${builtin("dict")}[${builtin("str")}, ${this.annotation(shape.value)}]`;
      case "either":
        return shape.options.map((option) => this.annotation(option)).join(" | ");
      case "nullable":
        return `${this.annotation(shape.value)} | None`;
      case "any":
        return this.file.use("typing", "Any");
      case "date":
      case "datetime":
      case "time":
        return `${this.file.module("datetime", "dt")}.${shape.kind}`;
      default: {
        const type = shape.kind === "text" ? this.formatType(shape.facts) : undefined;
        return type ? this.file.use(...type) : builtin(BUILTINS[shape.kind]);
      }
    }
  }

  private value(json: Json, shape: Shape): string {
    const isMoment = shape.kind === "date" || shape.kind === "datetime" || shape.kind === "time";
    if (isMoment) return `${this.annotation(shape)}.fromisoformat(${literal(json)})`;
    if (shape.kind === "list" && Array.isArray(json))
      return `[${json.map((item) => this.value(item, shape.item)).join(", ")}]`;
    return literal(json);
  }

  /** pydantic's own engine has no lookarounds, and Python's has no `\p`. */
  private pattern(source: string): string {
    if (/\\[pP]\{/.test(source)) return rawLiteral(source);
    const spelled = source.replace(/\\.|\(\?<(?=\w)/gs, (mark) =>
      mark === "\\z" ? "\\Z" : mark === "(?<" ? "(?P<" : mark,
    );
    return `${this.file.module("re")}.compile(${rawLiteral(spelled)})`;
  }

  private constraints(shape: Shape): Record<string, string | number | bigint | undefined> {
    if (shape.kind === "list") return { min_length: shape.count, max_length: shape.count };
    if (!("facts" in shape) || !shape.facts || this.formatType(shape.facts)) return {};
    const { lower, upper, minLength, maxLength, pattern, format } = shape.facts;
    return {
      [lower?.isExclusive ? "gt" : "ge"]: lower?.value,
      [upper?.isExclusive ? "lt" : "le"]: upper?.value,
      min_length: minLength,
      max_length: maxLength,
      pattern: pattern ? this.pattern(pattern.source) : format && rawLiteral(FORMAT_PATTERNS[format]),
      json_schema_extra: pattern && format && literal({ format }),
    };
  }

  /** `name` is the member's in Python. Where that is another than its own, its own is the alias. */
  lines(member: Member, name: string): string[] {
    const { shape, isRequired, fallback, description, examples } = member;
    const isUnset = !isRequired && fallback === undefined;
    const mayBeNone = isUnset && shape.kind !== "nullable" && shape.kind !== "any";
    const start = `${name}: ${this.annotation(mayBeNone ? { kind: "nullable", value: shape } : shape)}`;
    const options = Object.entries({
      default: fallback === undefined ? (isUnset ? "None" : undefined) : this.value(fallback, shape),
      alias: name === member.name ? undefined : literal(member.name),
      ...this.constraints(shape.kind === "nullable" ? shape.value : shape),
      description: description === "" ? undefined : literal(description),
      examples: examples && literal([...examples]),
    }).filter(([, value]) => value !== undefined);
    const [first, second] = options;
    if (!first) return [INDENT + start];
    if (!second && first[0] === "default") return [`${INDENT}${start} = ${first[1]}`];
    const values = options.map(([key, value]) => `${key}=${value}`);
    return callLines(`${start} = ${this.file.use("pydantic", "Field")}`, values);
  }
}
