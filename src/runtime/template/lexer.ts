import type { Span } from "../text/source.js";
import { TemplateError } from "./fault.js";

export interface Token extends Span {
  readonly kind: "text" | "print" | "tag" | "close" | "name" | "string" | "integer" | "float" | "operator" | "end";
  /** Decoded, for a string. */
  readonly text: string;
}

const OPENING = /\{[{%#][-+]?/g;
const RAW_START = /\s*raw\s*(-?)%\}/y;
const RAW_END = /\{%([-+]?)\s*endraw\s*([-+]?)%\}/g;
const BLANKS = /\s*/y;
const CLOSINGS = { print: /-?\}\}/y, tag: /[-+]?%\}/y };
const PATTERNS = [
  ["float", /(?<!\.)\d+(?:_\d+)*(?:(?:\.\d+(?:_\d+)*)?e[+-]?\d+|\.\d+(?:_\d+)*)/iy],
  ["integer", /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy],
  ["name", /[\p{XID_Start}_]\p{XID_Continue}*/uy],
  ["operator", /\*\*|\/\/|[=!<>]=|[-+*/%~[\](){}<>=.:|,;]/y],
] as const;
const PAIRS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[0-7]{1,3}|.)/gs;
const ESCAPED: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  r: "\r",
  a: "\x07",
  b: "\b",
  f: "\f",
  v: "\v",
  "\\": "\\",
  "'": "'",
  '"': '"',
  "\n": "",
};

function decode(body: string, span: Span): string {
  return body.replace(ESCAPE, (written) => {
    const letter = written.charAt(1);
    if (/[0-7]/.test(letter)) return String.fromCodePoint(Number.parseInt(written.slice(1), 8));
    if (written.length > 2) return String.fromCodePoint(Number.parseInt(written.slice(2), 16));
    if ("xuU".includes(letter)) throw new TemplateError("syntax", `the escape \\${letter} is incomplete`, span);
    return ESCAPED[letter] ?? written;
  });
}

class Lexer {
  private readonly tokens: Token[] = [];
  private at = 0;

  constructor(private readonly source: string) {}

  run(): Token[] {
    for (let opening = this.find(OPENING); opening; opening = this.find(OPENING)) {
      const [mark] = opening;
      const span = { start: opening.index, end: opening.index + mark.length };
      this.text(span.start, mark.endsWith("-"));
      this.at = span.end;
      if (mark[1] === "#") this.comment(span);
      else if (mark[1] === "{") this.code("print", span);
      else if (!this.raw(span)) this.code("tag", span);
    }
    // Jinja drops one line break at the very end.
    const { length } = this.source;
    this.text(length - (this.source.endsWith("\r\n") ? 2 : this.source.endsWith("\n") ? 1 : 0), false);
    this.tokens.push({ kind: "end", text: "", start: length, end: length });
    return this.tokens;
  }

  private find(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.source);
  }

  private take(pattern: RegExp): string | undefined {
    const text = this.find(pattern)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private text(end: number, trims: boolean): void {
    const written = this.source.slice(this.at, end).replace(/\r\n?/g, "\n");
    const text = trims ? written.trimEnd() : written;
    if (text) this.tokens.push({ kind: "text", text, start: this.at, end });
  }

  private comment(opening: Span): void {
    const end = this.source.indexOf("#}", this.at);
    if (end < 0) throw new TemplateError("syntax", "'{#' opens a comment that no '#}' closes", opening);
    const trims = end > this.at && this.source[end - 1] === "-";
    this.at = end + 2;
    if (trims) this.take(BLANKS);
  }

  private raw(opening: Span): boolean {
    const start = this.take(RAW_START);
    if (start === undefined) return false;
    if (start.endsWith("-%}")) this.take(BLANKS);
    const end = this.find(RAW_END);
    if (!end) throw new TemplateError("syntax", "'raw' has no 'endraw'", opening);
    this.text(end.index, end[1] === "-");
    this.at = end.index + end[0].length;
    if (end[2] === "-") this.take(BLANKS);
    return true;
  }

  private code(kind: "print" | "tag", opening: Span): void {
    this.tokens.push({ kind, text: "", ...opening });
    const expected: string[] = [];
    for (this.take(BLANKS); this.at < this.source.length; this.take(BLANKS)) {
      const start = this.at;
      const closing = expected.length === 0 ? this.take(CLOSINGS[kind]) : undefined;
      if (closing !== undefined) {
        this.tokens.push({ kind: "close", text: closing, start, end: this.at });
        if (closing.startsWith("-")) this.take(BLANKS);
        return;
      }
      const token = this.token();
      this.tokens.push(token);
      if (token.kind !== "operator") continue;
      const partner = PAIRS[token.text];
      if (partner) expected.push(partner);
      else if (")]}".includes(token.text) && expected.pop() !== token.text) {
        throw new TemplateError("syntax", `'${token.text}' closes nothing here`, token);
      }
    }
    const reason = kind === "print" ? "'{{' is never closed by '}}'" : "'{%' is never closed by '%}'";
    throw new TemplateError("syntax", reason, opening);
  }

  private token(): Token {
    const start = this.at;
    for (const [kind, pattern] of PATTERNS) {
      const text = this.take(pattern);
      if (text !== undefined) return { kind, text, start, end: this.at };
    }
    const quote = String.fromCodePoint(this.source.codePointAt(start) ?? 0);
    const here = { start, end: start + quote.length };
    if (quote !== '"' && quote !== "'") throw new TemplateError("syntax", `'${quote}' has no meaning in Jinja`, here);
    let end = start + 1;
    while (end < this.source.length && this.source[end] !== quote) end += this.source[end] === "\\" ? 2 : 1;
    if (end >= this.source.length) throw new TemplateError("syntax", "a string is never closed", here);
    this.at = end + 1;
    return { kind: "string", text: decode(this.source.slice(start + 1, end), here), start, end: this.at };
  }
}

export const tokenize = (source: string): Token[] => new Lexer(source).run();
