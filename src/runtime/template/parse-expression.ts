import { LIMITS } from "../limits.js";
import type { Span } from "../text/source.js";
import type { Applied, Arguments, Expression, ExpressionForm } from "./ast.js";
import { TemplateError } from "./fault.js";
import type { TokenStream } from "./token-stream.js";

export const CONSTANTS = new Map<string, boolean | null>([
  ["true", true],
  ["True", true],
  ["false", false],
  ["False", false],
  ["none", null],
  ["None", null],
]);
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">=", "in"];
const ARITHMETIC_LEVELS = [["+", "-"], ["~"], ["*", "/", "//", "%"], ["**"]];
const NO_ARGUMENTS: Arguments = { positional: [], named: new Map() };
/** A chain such as `a ~ b ~ c` grows the tree without nesting in the text, and later passes recurse over the tree. */
const MOST_OPERATIONS = 4 * LIMITS.nesting;

/** Jinja's grammar of expressions, from the loosest operator to the tightest. */
export class ExpressionParser {
  private operations = 0;

  constructor(private readonly tokens: TokenStream) {}

  /** Each tag has its own allowance of operations. */
  startTag(): void {
    this.operations = 0;
  }

  /** One expression, or several with commas as a tuple. */
  sequence(parse: () => Expression = () => this.expression()): Expression {
    const first = parse();
    if (!this.tokens.sees(",")) return first;
    const items = [first];
    const ends = () => this.tokens.peek().kind === "close" || this.tokens.sees(")") || this.tokens.sees("recursive");
    while (this.tokens.skip(",") && !ends()) items.push(parse());
    return { kind: "tuple", items, start: first.start, end: first.end };
  }

  expression(): Expression {
    let chosen = this.or();
    while (this.tokens.skip("if")) {
      const test = this.or();
      const otherwise = this.tokens.skip("else") ? this.inner() : undefined;
      chosen = this.operation(test, { kind: "conditional", test, chosen, otherwise });
    }
    return chosen;
  }

  or(): Expression {
    return this.chain(["or"], () => this.chain(["and"], () => this.not()));
  }

  /** A filter or a test, from its name on. */
  applied(): Applied {
    const { text, start, end } = this.tokens.expectKind("name", "the name of a filter or a test");
    let name = text;
    while (this.tokens.skip(".")) name += `.${this.tokens.expectKind("name", "a name").text}`;
    return { name, start, end, args: this.tokens.skip("(") ? this.arguments() : NO_ARGUMENTS };
  }

  private operation({ start, end }: Span, form: ExpressionForm): Expression {
    if (++this.operations > MOST_OPERATIONS) {
      const reason = `one tag holds more than the limit of ${MOST_OPERATIONS} operations`;
      throw new TemplateError("limit", reason, { start, end });
    }
    // The spread goes last: keys added after one cost V8 a new hidden class for each object.
    return { start, end, ...form };
  }

  private inner(): Expression {
    return this.tokens.nested(() => this.expression());
  }

  private chain(operators: readonly string[], operand: () => Expression): Expression {
    let left = operand();
    while (operators.some((operator) => this.tokens.sees(operator))) {
      const token = this.tokens.next();
      left = this.operation(token, { kind: "binary", operator: token.text, left, right: operand() });
    }
    return left;
  }

  private not(): Expression {
    const token = this.tokens.peek();
    if (!this.tokens.skip("not")) return this.comparison();
    return this.operation(token, { kind: "unary", operator: "not", of: this.tokens.nested(() => this.not()) });
  }

  private comparison(): Expression {
    const left = this.arithmetic(0);
    const first = this.tokens.peek();
    const links: [string, Expression][] = [];
    for (;;) {
      const negated = this.tokens.sees("not") && this.tokens.sees("in", 1) && this.tokens.skip("not");
      if (!COMPARISONS.some((operator) => this.tokens.sees(operator))) break;
      const { text } = this.tokens.next();
      links.push([negated ? "not in" : text, this.arithmetic(0)]);
    }
    return links.length === 0 ? left : this.operation(first, { kind: "compare", left, links });
  }

  private arithmetic(level: number): Expression {
    const operators = ARITHMETIC_LEVELS[level];
    return operators ? this.chain(operators, () => this.arithmetic(level + 1)) : this.filtered(this.signed());
  }

  private signed(): Expression {
    if (!this.tokens.sees("-") && !this.tokens.sees("+")) return this.postfixed(this.primary());
    const token = this.tokens.next();
    return this.operation(token, { kind: "unary", operator: token.text, of: this.tokens.nested(() => this.signed()) });
  }

  private filtered(operand: Expression): Expression {
    let of = operand;
    for (;;) {
      if (this.tokens.skip("|")) {
        const applied = this.applied();
        of = this.operation(applied, { kind: "filter", of, applied });
      } else if (this.tokens.skip("is")) of = this.test(of);
      else if (this.tokens.skip("(")) of = this.operation(of, { kind: "call", of, args: this.arguments() });
      else return of;
    }
  }

  private test(of: Expression): Expression {
    const negated = this.tokens.skip("not");
    let applied = this.applied();
    const { kind, text } = this.tokens.peek();
    const startsOperand =
      kind === "name"
        ? !["else", "or", "and"].includes(text)
        : kind === "operator"
          ? "[{".includes(text)
          : kind !== "close";
    if (applied.args === NO_ARGUMENTS && startsOperand) {
      if (this.tokens.sees("is")) this.tokens.refuse("tests cannot be chained with 'is'");
      applied = { ...applied, args: { ...NO_ARGUMENTS, positional: [this.postfixed(this.primary())] } };
    }
    const test = this.operation(applied, { kind: "test", of, applied });
    return negated ? this.operation(applied, { kind: "unary", operator: "not", of: test }) : test;
  }

  private postfixed(operand: Expression): Expression {
    let of = operand;
    for (;;) {
      if (this.tokens.skip(".")) {
        const token = this.tokens.peek();
        const form: ExpressionForm =
          token.kind === "integer"
            ? { kind: "item", of, key: this.primary() }
            : { kind: "attribute", of, name: this.tokens.expectKind("name", "a field's name after '.'").text };
        of = this.operation(token, form);
      } else if (this.tokens.skip("[")) of = this.operation(this.tokens.peek(), this.subscript(of));
      else if (this.tokens.skip("(")) of = this.operation(of, { kind: "call", of, args: this.arguments() });
      else return of;
    }
  }

  private subscript(of: Expression): ExpressionForm {
    const bound = () => (this.tokens.sees(":") || this.tokens.sees("]") ? undefined : this.inner());
    const { start, end } = this.tokens.peek();
    const first = this.tokens.sees(":") || this.tokens.sees("]") ? undefined : this.sequence(() => this.inner());
    const form: ExpressionForm = this.tokens.skip(":")
      ? { kind: "slice", of, bounds: [first, bound(), this.tokens.skip(":") ? bound() : undefined] }
      : { kind: "item", of, key: first ?? { kind: "tuple", items: [], start, end } };
    this.tokens.expect("]");
    return form;
  }

  private until<Item>(closing: string, parse: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.tokens.skip(closing)) {
      items.push(parse());
      if (!this.tokens.sees(closing) && !this.tokens.skip(",")) this.tokens.unexpected(`',' or '${closing}'`);
    }
    return items;
  }

  private arguments(): Arguments {
    const positional: Expression[] = [];
    const named = new Map<string, Expression>();
    let spread: Expression | undefined;
    let spreadNamed: Expression | undefined;
    this.until(")", () => {
      if (spreadNamed) this.tokens.refuse("nothing may follow a '**' argument");
      if (!spread && this.tokens.skip("*")) spread = this.inner();
      else if (this.tokens.skip("**")) spreadNamed = this.inner();
      else if (this.tokens.peek().kind === "name" && this.tokens.sees("=", 1)) {
        const { text } = this.tokens.next();
        this.tokens.next();
        named.set(text, this.inner());
      } else if (named.size > 0 || spread) this.tokens.refuse("an argument with no name follows one with a name");
      else positional.push(this.inner());
    });
    return { positional, named, spread, spreadNamed };
  }

  private primary(): Expression {
    const { start, end } = this.tokens.peek();
    const at = (form: ExpressionForm): Expression => ({ start, end, ...form });
    if (this.tokens.skip("[")) return at({ kind: "list", items: this.until("]", () => this.inner()) });
    if (this.tokens.skip("{")) return at({ kind: "dict", entries: this.until("}", () => this.entry()) });
    if (!this.tokens.skip("(")) return at(this.atom());
    const inside = this.tokens.sees(")") ? at({ kind: "tuple", items: [] }) : this.sequence(() => this.inner());
    this.tokens.expect(")");
    return inside;
  }

  private entry(): [Expression, Expression] {
    const key = this.inner();
    this.tokens.expect(":");
    return [key, this.inner()];
  }

  private atom(): ExpressionForm {
    const { kind } = this.tokens.peek();
    if (!["name", "string", "integer", "float"].includes(kind)) this.tokens.unexpected("an expression");
    let { text } = this.tokens.next();
    if (kind === "name") {
      const value = CONSTANTS.get(text);
      return value === undefined ? { kind: "name", name: text } : { kind: "literal", value };
    }
    if (kind === "string") {
      while (this.tokens.peek().kind === "string") text += this.tokens.next().text;
      return { kind: "literal", value: text };
    }
    const digits = text.replaceAll("_", "");
    if (digits.length > LIMITS.integerDigits) this.tokens.refuse("a number has too many digits");
    return { kind: "literal", value: kind === "float" ? Number(digits) : BigInt(digits) };
  }
}
