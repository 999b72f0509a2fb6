import { type Data, type Stuff, toJson } from "../concepts/data.js";
import { isStuff, type Memory } from "../dry-run/run.js";
import { fieldArgumentOf } from "../library/names/template-uses.js";
import { nodesOf } from "../template/ast.js";
import { compileTemplate } from "../template/compile.js";
import type { Template } from "../template/types.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";

export interface Assertion {
  readonly source: string;
  /** Renders as some text where the expression is true. */
  readonly template: Template;
  /** Each reads outright a field that a filter names in a string, where a slip would only empty a list. */
  readonly probes: readonly Template[];
}

export interface Untruth {
  /** Follows the assertion in a sentence. */
  readonly problem: string;
  readonly actual: unknown;
}

const compiled = (source: string): Template =>
  compileTemplate(source, { category: "expression", shorthands: false, inputs: new Set() });

function probesOf({ source, syntax }: Template): Template[] {
  return nodesOf(syntax?.body ?? []).flatMap((node) => {
    if (node.kind !== "filter") return [];
    const field = fieldArgumentOf(node.applied);
    if (field?.kind !== "literal" || typeof field.value !== "string") return [];
    const start = Math.min(...nodesOf(node.of).flatMap((part) => ("start" in part ? part.start : [])));
    const list = source.slice(start, node.applied.start).replace(/\|\s*$/, "");
    const reads = field.value.split(",").map((path) => {
      const keys = path.split(".").map((key) => `[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`);
      return `{{ item${keys.join("")} is defined }}`;
    });
    // No node holds the brackets that open before the list's first word.
    for (let open = 1; open <= list.split(")").length; open++) {
      const probe = compiled(`{% for item in ${"(".repeat(open)}${list}) %}${reads.join("")}{% endfor %}`);
      if (probe.syntax) return [probe];
    }
    return [];
  });
}

/** The assertion, or why it is none. */
export function readAssertion(source: string): Assertion | string {
  const { faults, syntax } = compiled(`{{ ${source} }}`);
  if (faults[0]) return faults[0].reason;
  if (syntax?.body.length !== 1) return "it is more than one expression";
  const template = compiled(`{% if (${source}) %}true{% endif %}`);
  return { source, template, probes: probesOf(template) };
}

function unknown(kind: "value" | "field", name: string, known: Iterable<string>): Untruth {
  const near = nearestNames(name, known);
  const advice = near.length > 0 ? ` Did you mean ${listNames(near, "or")}?` : "";
  return { problem: `reads '${name}', and there is no such ${kind}.${advice}`, actual: [...known] };
}

/** What the assertion read, as far as its dots lead. */
function valuesRead({ template }: Assertion, stuffs: ReadonlyMap<string, Stuff>): object {
  const entries = template.reads.map(({ path: [name, ...fields] }) => {
    let [label, value]: [string, Data] = [name, stuffs.get(name)?.content ?? null];
    for (const field of fields) {
      const inner: Data | undefined =
        typeof value === "object" && value !== null && "fields" in value ? value.fields.get(field) : undefined;
      if (inner === undefined) break;
      [label, value] = [`${label}.${field}`, inner];
    }
    return [label, toJson(value)];
  });
  return Object.fromEntries(entries);
}

/** Jinja takes a misspelt name for an empty value, so a name or a field that cannot exist fails whatever the result. */
export function untruthOf(assertion: Assertion, memory: Memory, names: ReadonlySet<string>): Untruth | undefined {
  const stray = assertion.template.reads.find(({ path: [name] }) => !names.has(name) && !memory.has(name));
  if (stray) return unknown("value", stray.path[0], [...names]);
  const stuffs = new Map([...memory].flatMap(([name, held]) => (isStuff(held) ? [[name, held] as const] : [])));
  const rendering = assertion.template.render({ stuffs });
  const renderings = [...assertion.probes.map((probe) => probe.render({ stuffs })), rendering];
  const [miss] = renderings.flatMap((one) => (one.ok ? one.misses : []));
  if (miss) return unknown("field", miss.name, miss.known);
  if (rendering.ok && rendering.text !== "") return undefined;
  const problem = rendering.ok ? "is false." : `cannot be worked out: ${rendering.fault.reason}.`;
  return { problem, actual: valuesRead(assertion, stuffs) };
}
