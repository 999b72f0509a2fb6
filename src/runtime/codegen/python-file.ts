import type { Json } from "../concepts/data.js";
import { wrapped } from "./comments.js";

/** The width to which Python's formatters wrap. */
const WIDTH = 88;
export const INDENT = "    ";

/** JSON's escapes in a string are Python's too. */
export function literal(value: Json): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value !== "object") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  const entries = Object.entries(value).map(([key, item]) => `${literal(key)}: ${literal(item)}`);
  return `{${entries.join(", ")}}`;
}

export const rawLiteral = (text: string): string => (/["\p{C}]|\\$/u.test(text) ? literal(text) : `r"${text}"`);

export function docstring(text: string, indent: string): string[] {
  const escaped = text.replaceAll("\\", "\\\\").replace(/"(?="|\s*$)/g, '\\"');
  const [first = "", ...rest] = wrapped(escaped, indent.length + 3, WIDTH);
  if (first === "" && rest.length === 0) return [];
  if (rest.length === 0) return [`${indent}"""${first}"""`];
  return [`"""${first}`, ...rest, '"""'].map((line) => (indent + line).trimEnd());
}

/** A call in a class's body, on one line, or on several where it is too long. */
export function callLines(start: string, values: readonly string[]): string[] {
  const [line, inner] = [`${INDENT}${start}(${values.join(", ")})`, INDENT.repeat(2) + values.join(", ")];
  if (line.length <= WIDTH) return [line];
  const body = inner.length <= WIDTH ? [inner] : values.map((value) => `${INDENT.repeat(2)}${value},`);
  return [`${INDENT}${start}(`, ...body, `${INDENT})`];
}

/** Imports what is used, under another name where a field or a class of the file would hide it. */
export class PythonFile {
  private readonly standard = new Set<string>();
  private readonly imports = new Map<string, Set<string>>();

  constructor(private readonly ownNames: ReadonlySet<string>) {}

  private free(name: string): string {
    return this.ownNames.has(name) ? this.free(`${name}_`) : name;
  }

  /** The name by which the file knows something of a module. */
  use(module: string, name: string): string {
    const local = this.free(name);
    if (module === "builtins" && local === name) return name;
    const names = this.imports.get(module) ?? new Set();
    this.imports.set(module, names.add(local === name ? name : `${name} as ${local}`));
    return local;
  }

  /** The name by which the file knows a whole module of the standard library. */
  module(name: string, short = name): string {
    const local = this.free(short);
    this.standard.add(local === name ? `import ${name}` : `import ${name} as ${local}`);
    return local;
  }

  /** To be called once all the statements are made. */
  text(notice: string, statements: readonly (readonly string[])[]): string {
    const froms = [...this.imports]
      .map(([module, names]) => `from ${module} import ${[...names].sort().join(", ")}`)
      .sort();
    const isInstalled = (line: string): boolean => /^from (?:pydantic|pipelex)/.test(line);
    const groups = [
      wrapped(notice, 2, WIDTH).map((line) => `# ${line}`),
      [...[...this.standard].sort(), ...froms.filter((line) => !isInstalled(line))],
      froms.filter(isInstalled),
    ];
    const head = groups.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n");
    return `${[head, ...statements.map((lines) => lines.join("\n"))].join("\n\n\n")}\n`;
  }
}

/** A class whose body is some groups of lines, with an empty line between them. */
export function classLines(name: string, base: string, groups: readonly (readonly string[])[]): string[] {
  const body = groups.filter((lines) => lines.length > 0).flatMap((lines, at) => (at > 0 ? ["", ...lines] : lines));
  return [`class ${name}(${base}):`, ...(body.length > 0 ? body : [`${INDENT}pass`])];
}
