import { LIMITS } from "../limits.js";
import { TemplateError } from "./fault.js";
import type { Token } from "./lexer.js";

const DESCRIPTIONS: Partial<Record<Token["kind"], string>> = {
  end: "the end of the template",
  string: "a string",
  text: "text",
};

export class TokenStream {
  private at = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)] as Token;
  }

  next(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  /** Whether that word or operator comes next. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === "name" || token.kind === "operator");
  }

  skip(text: string): boolean {
    if (!this.sees(text)) return false;
    this.at++;
    return true;
  }

  expect(text: string): void {
    if (!this.skip(text)) this.unexpected(`'${text}'`);
  }

  expectKind(kind: Token["kind"], wanted: string): Token {
    return this.peek().kind === kind ? this.next() : this.unexpected(wanted);
  }

  unexpected(wanted: string): never {
    const token = this.peek();
    return this.refuse(`expected ${wanted}, found ${DESCRIPTIONS[token.kind] ?? `'${token.text}'`}`);
  }

  refuse(reason: string, token: Token = this.peek()): never {
    throw new TemplateError("syntax", reason, token);
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.depth > LIMITS.nesting) {
      throw new TemplateError("limit", `it nests deeper than the limit of ${LIMITS.nesting}`, this.peek());
    }
    const result = parse();
    this.depth--;
    return result;
  }
}
