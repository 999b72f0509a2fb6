import type { Concept } from "../concepts/concept.js";
import { isDeadEnd, walkFields } from "../concepts/paths.js";
import type { Pipe } from "../library/model.js";
import { type Body, type Expression, namesOnPath } from "../template/ast.js";
import { textOf } from "../template/print.js";

/** One way that an expression's text can come out: fixed words, and patterns for the parts that are open. */
type Form = readonly (string | RegExp)[];

const ANY: readonly Form[] = [[/.*/s]];
const BOOLEANS: readonly Form[] = [["True"], ["False"]];
const INTEGERS: readonly Form[] = [[/(?:0|-?[1-9]\d*)/]];
const FLOATS: readonly Form[] = [[/-?(?:\d+\.\d+|[\d.]+e[+-]\d+|inf|nan)/]];
const COUNTING = ["length", "count", "wordcount", "int"];
const MOST_FORMS = 256;
/** Matching a key costs its length to the power of a form's open parts. */
const MOST_OPEN_PARTS = 2;

const CASES: ReadonlyMap<string, readonly [change: (text: string) => string, open: RegExp]> = new Map([
  ["lower", [(text) => text.toLowerCase(), /[^A-Z]*/]],
  ["upper", [(text) => text.toUpperCase(), /[^a-z]*/]],
  ["trim", [(text) => text.trim(), /.*/s]],
  ["strip", [(text) => text.trim(), /.*/s]],
  ["string", [(text) => text, /.*/s]],
]);

const isFixed = (form: Form): boolean => form.every((part) => typeof part === "string");

function joined(before: readonly Form[], after: readonly Form[]): readonly Form[] {
  if (before.length * after.length > MOST_FORMS) return ANY;
  return before.flatMap((start) => after.map((end) => [...start, ...end]));
}

/** What a concept's whole value prints as. */
function wholeForms({ native, fields }: Concept): readonly Form[] {
  if (native === "YesNo") return [["yes"], ["no"]];
  if (native === "Number") return [...INTEGERS, ...FLOATS];
  return native === undefined && fields.size > 0 ? [["# ", /.*/s]] : ANY;
}

/** What a condition's expression can give, as far as its text and its concepts show. */
class Reader {
  constructor(
    private readonly pipe: Pipe,
    private readonly judged: (field: string) => readonly string[] | undefined,
  ) {}

  body(body: Body): readonly Form[] {
    let forms: readonly Form[] = [[]];
    for (const node of body) {
      if (node.kind === "text") forms = joined(forms, [[node.text]]);
      else if (node.kind === "print") forms = joined(forms, this.value(node.value));
      else if (node.kind !== "if") return ANY;
      else
        forms = joined(
          forms,
          [...node.branches.map(([, inner]) => inner), node.otherwise].flatMap((inner) => this.body(inner)),
        );
    }
    return forms;
  }

  private path([name = "", ...fields]: readonly string[]): readonly Form[] {
    const slot = this.pipe.inputs.get(name);
    const type = slot && walkFields(slot, fields);
    if (!type || isDeadEnd(type)) return ANY;
    const shown = type.kind === "concept" && type.concept.native === "Choice" ? "choice" : (fields.at(-1) ?? "");
    const choices = type.kind === "choices" ? type.choices : (slot.facts?.choices ?? this.judged(shown));
    if (choices) return choices.map((choice) => [choice]);
    if (type.kind === "concept") return wholeForms(type.concept);
    // A Number keeps a whole number as it is.
    const holder = walkFields(slot, fields.slice(0, -1));
    if (!isDeadEnd(holder) && holder.kind === "concept" && holder.concept.native === "Number")
      return wholeForms(holder.concept);
    return type.kind === "boolean"
      ? BOOLEANS
      : type.kind === "integer"
        ? INTEGERS
        : type.kind === "number"
          ? FLOATS
          : ANY;
  }

  private filtered({ of, applied: { name, args } }: Expression & { kind: "filter" | "test" }): readonly Form[] {
    if (name === "round") return this.value(of) === FLOATS ? FLOATS : [...INTEGERS, ...FLOATS];
    if (args.positional.length + args.named.size > 0) return ANY;
    return COUNTING.includes(name) ? INTEGERS : name === "float" ? FLOATS : this.recased(of, name);
  }

  private recased(of: Expression, name: string): readonly Form[] {
    const [change, open] = CASES.get(name) ?? [];
    return change && open ? this.value(of).map((form) => [isFixed(form) ? change(form.join("")) : open]) : ANY;
  }

  private value(node: Expression): readonly Form[] {
    const names = namesOnPath(node);
    if (names) return this.path(names);
    switch (node.kind) {
      case "literal":
        return [[textOf(node.value)]];
      case "compare":
      case "test":
        return BOOLEANS;
      case "unary":
        return node.operator === "not" ? BOOLEANS : ANY;
      case "conditional":
        return [...this.value(node.chosen), ...(node.otherwise ? this.value(node.otherwise) : [[]])];
      case "binary": {
        const [left, right] = [this.value(node.left), this.value(node.right)];
        if (node.operator === "~") return joined(left, right);
        if (node.operator === "/") return FLOATS;
        return node.operator === "and" || node.operator === "or" ? [...left, ...right] : ANY;
      }
      case "filter":
        return this.filtered(node);
      case "call":
        return node.of.kind === "attribute" && node.args.positional.length === 0
          ? this.recased(node.of.of, node.of.name)
          : ANY;
      default:
        return ANY;
    }
  }
}

function matches(form: Form, key: string): boolean {
  if (isFixed(form)) return form.join("") === key;
  if (form.filter((part) => typeof part !== "string").length > MOST_OPEN_PARTS || key.length > 200) return true;
  const sources = form.map((part) =>
    typeof part === "string" ? part.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&") : part.source,
  );
  return new RegExp(`^${sources.join("")}$`, "s").test(key);
}

export interface Reach {
  /** The keys of `outcomes` that the expression never gives. */
  readonly impossible: readonly string[];
  /** All that it can give. Undefined where that is open. */
  readonly values: readonly string[] | undefined;
}

/** `judged` gives the values of a verdict's field, where they are known from the judge. */
export function reachOf(pipe: Pipe<"PipeCondition">, judged: (field: string) => readonly string[] | undefined): Reach {
  const body = pipe.templates[0]?.template.syntax?.body;
  const forms = body ? new Reader(pipe as Pipe, judged).body(body) : ANY;
  const keys = [...(pipe.blueprint.outcomes?.keys() ?? [])];
  // An expression that gives None or nothing fails before any outcome is looked at.
  const impossible = keys.filter((key) => key === "None" || key === "" || !forms.some((form) => matches(form, key)));
  const values = forms.every(isFixed) ? [...new Set(forms.map((form) => form.join("")))].filter(Boolean) : undefined;
  return { impossible, values };
}
