import type { Span } from "../text/source.js";

export type Quotes = '"' | "'" | '"""' | "'''";

/** The quotes that open the string at `start`, if one is there. */
export function quotesAt(text: string, start: number): Quotes | undefined {
  if (text[start] === '"') return text.startsWith('"""', start) ? '"""' : '"';
  if (text[start] === "'") return text.startsWith("'''", start) ? "'''" : "'";
  return undefined;
}

/** The offset just past the string that opens at `start`. */
export function endOfString(text: string, start: number): number {
  const quotes = quotesAt(text, start) ?? '"';
  const quote = quotes[0];
  for (let at = start + quotes.length; at < text.length; at++) {
    if (text[at] === "\\" && quote === '"') at++;
    else if (text[at] === quote && text.startsWith(quotes, at)) {
      let end = at + quotes.length;
      // One or two quotes may stand just inside the closing three.
      while (quotes.length === 3 && end < at + 5 && text[end] === quote) end++;
      return end;
    }
  }
  return text.length;
}

export interface DecodedString {
  readonly value: string;
  /** Where each unit of `value` is written in the file, and then where the closing quotes are. */
  readonly offsets: readonly number[];
}

const ESCAPES: Readonly<Record<string, string>> = { b: "\b", t: "\t", n: "\n", f: "\f", r: "\r", e: "\x1b" };
const HEX_DIGITS: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };
const BLANKS = " \t\r\n";

/** Reads the string written at `span`, quotes included. A CRLF is one line feed, as it is to `parseToml`. */
export function decodeString(text: string, span: Span): DecodedString {
  const quotes = quotesAt(text, span.start) ?? '"';
  const end = span.end - quotes.length;
  const offsets: number[] = [];
  let value = "";
  let at = span.start + quotes.length;
  if (quotes.length === 3) at += text.startsWith("\r\n", at) ? 2 : text[at] === "\n" ? 1 : 0;
  while (at < end) {
    const start = at;
    let read = text.charAt(at++);
    if (read === "\r" && text[at] === "\n") read = text.charAt(at++);
    else if (read === "\\" && quotes[0] === '"') {
      const letter = text.charAt(at++);
      const digits = HEX_DIGITS[letter];
      if (digits) {
        const codePoint = Number.parseInt(text.slice(at, at + digits), 16);
        read = codePoint >= 0 && codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : "";
        at += digits;
      } else if (BLANKS.includes(letter)) {
        read = "";
        while (at < end && BLANKS.includes(text.charAt(at))) at++;
      } else read = ESCAPES[letter] ?? letter;
    }
    value += read;
    while (offsets.length < value.length) offsets.push(start);
  }
  offsets.push(end);
  return { value, offsets };
}
