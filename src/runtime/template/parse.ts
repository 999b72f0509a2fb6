import type { Applied, Body, Expression, Macro, Statement, Target } from "./ast.js";
import { type Token, tokenize } from "./lexer.js";
import { CONSTANTS, ExpressionParser } from "./parse-expression.js";
import { TokenStream } from "./token-stream.js";

class Parser {
  private readonly expressions: ExpressionParser;
  private readonly blockNames = new Set<string>();
  private openLoops = 0;

  constructor(private readonly tokens: TokenStream) {
    this.expressions = new ExpressionParser(tokens);
  }

  /** Reads statements up to a tag named in `ends`, and leaves that name next. */
  statements(ends: readonly string[] = [], opener?: Token): Body {
    const body: Statement[] = [];
    for (let token = this.tokens.next(); token.kind !== "end"; token = this.tokens.next()) {
      if (token.kind === "text") {
        body.push({ kind: "text", text: token.text });
        continue;
      }
      this.expressions.startTag();
      if (token.kind === "print") body.push({ kind: "print", value: this.expressions.sequence() });
      else if (ends.some((end) => this.tokens.sees(end))) return body;
      else body.push(this.tokens.nested(() => this.statement(ends)));
      this.close();
    }
    return opener ? this.tokens.refuse(`'${opener.text}' has no '${ends.at(-1)}'`, opener) : body;
  }

  private close(): void {
    this.tokens.expectKind("close", "the end of the tag");
  }

  private block(opener: Token, ...ends: string[]): Body {
    this.tokens.skip(":");
    this.close();
    return this.statements(ends, opener);
  }

  private wholeBlock(opener: Token): Body {
    const body = this.block(opener, `end${opener.text}`);
    this.tokens.next();
    return body;
  }

  private statement(ends: readonly string[]): Statement {
    const tag = this.tokens.expectKind("name", "the name of a tag");
    switch (tag.text) {
      case "if":
        return this.if(tag);
      case "for":
        return this.for(tag);
      case "set":
        return this.set(tag);
      case "with":
        return this.with(tag);
      case "print":
        return { kind: "print", value: this.expressions.sequence() };
      case "filter":
        return { kind: "capture", target: undefined, filters: this.filters(true), body: this.wholeBlock(tag) };
      case "autoescape":
        return { kind: "autoescape", enabled: this.expressions.expression(), body: this.wholeBlock(tag) };
      case "macro":
        return {
          kind: "macro",
          name: this.name(),
          macro: { parameters: this.parameters(), body: this.wholeBlock(tag) },
        };
      case "call":
        return this.call(tag);
      case "block":
        return this.namedBlock(tag);
      case "include":
      case "extends":
      case "import":
      case "from":
        return this.include();
      default: {
        const expected = ends.length > 0 ? ` here, where '${ends.join("' or '")}' may come` : "";
        return this.tokens.refuse(`Jinja has no tag '${tag.text}'${expected}`, tag);
      }
    }
  }

  private name(): string {
    const token = this.tokens.expectKind("name", "a name");
    return CONSTANTS.has(token.text) ? this.tokens.refuse(`'${token.text}' cannot be set`, token) : token.text;
  }

  private target(): Target {
    const one = (): Target => {
      if (this.openLoops > 0 && this.tokens.sees("loop"))
        this.tokens.refuse("'loop' is the loop's own name, and cannot be set");
      if (!this.tokens.skip("(")) return this.name();
      const inner = this.tokens.nested(() => this.target());
      this.tokens.expect(")");
      return inner;
    };
    const first = one();
    if (!this.tokens.sees(",")) return first;
    const parts = [first];
    while (this.tokens.skip(",") && !this.tokens.sees("in") && !this.tokens.sees(")")) parts.push(one());
    return parts;
  }

  private if(tag: Token): Statement {
    const branches: [Expression, Body][] = [];
    do
      branches.push([this.expressions.sequence(() => this.expressions.or()), this.block(tag, "elif", "else", "endif")]);
    while (this.tokens.skip("elif"));
    return { kind: "if", branches, otherwise: this.otherwise(tag) };
  }

  private otherwise(tag: Token): Body {
    return this.tokens.next().text === "else" ? this.wholeBlock(tag) : [];
  }

  private for(tag: Token): Statement {
    this.openLoops++;
    const target = this.target();
    this.tokens.expect("in");
    const over = this.expressions.sequence(() => this.expressions.or());
    const filter = this.tokens.skip("if") ? this.expressions.expression() : undefined;
    const recursive = this.tokens.skip("recursive");
    const body = this.block(tag, "else", "endfor");
    const otherwise = this.otherwise(tag);
    this.openLoops--;
    return { kind: "for", target, over, filter, recursive, body, otherwise };
  }

  private set(tag: Token): Statement {
    const target = this.target();
    const attribute = typeof target === "string" && this.tokens.skip(".") ? this.name() : undefined;
    if (attribute === undefined && !this.tokens.sees("=")) {
      return { kind: "capture", target, filters: this.filters(false), body: this.wholeBlock(tag) };
    }
    this.tokens.expect("=");
    return { kind: "set", target, attribute, value: this.expressions.sequence() };
  }

  private filters(startsBare: boolean): Applied[] {
    const filters = startsBare ? [this.expressions.applied()] : [];
    while (this.tokens.skip("|")) filters.push(this.expressions.applied());
    return filters;
  }

  private with(tag: Token): Statement {
    const bindings: [Target, Expression][] = [];
    while (this.tokens.peek().kind !== "close") {
      if (bindings.length > 0) this.tokens.expect(",");
      const target = this.target();
      this.tokens.expect("=");
      bindings.push([target, this.expressions.expression()]);
    }
    return { kind: "with", bindings, body: this.wholeBlock(tag) };
  }

  private parameters(): Macro["parameters"] {
    const parameters = new Map<string, Expression | undefined>();
    let defaults = false;
    this.tokens.expect("(");
    while (!this.tokens.skip(")")) {
      if (parameters.size > 0) this.tokens.expect(",");
      const name = this.name();
      if (parameters.has(name)) this.tokens.refuse(`there are two parameters named '${name}'`);
      if (this.tokens.skip("=")) defaults = true;
      else if (defaults) this.tokens.refuse("a parameter with no default follows one with a default");
      parameters.set(name, defaults ? this.expressions.expression() : undefined);
    }
    return parameters;
  }

  private call(tag: Token): Statement {
    const parameters = this.tokens.sees("(") ? this.parameters() : new Map();
    const call = this.expressions.expression();
    if (call.kind !== "call") return this.tokens.refuse("'call' needs a macro's call", tag);
    return { kind: "call", call, caller: { parameters, body: this.wholeBlock(tag) } };
  }

  /** With no template to extend, a block is only a scope. */
  private namedBlock(tag: Token): Statement {
    const name = this.name();
    if (this.blockNames.has(name)) this.tokens.refuse(`there are two blocks named '${name}'`, tag);
    this.blockNames.add(name);
    this.tokens.skip("scoped");
    const body = this.wholeBlock(tag);
    this.tokens.skip(name);
    return { kind: "with", bindings: [], body };
  }

  private include(): Statement {
    const file = this.expressions.expression();
    const names: string[] = [];
    while (this.tokens.peek().kind === "name" || this.tokens.sees(",")) names.push(this.tokens.next().text);
    return { kind: "include", file, optional: names[0] === "ignore" && names[1] === "missing", names };
  }
}

export const parseTemplate = (source: string): Body => new Parser(new TokenStream(tokenize(source))).statements();
