import { spend } from "../work.js";

const AFTER_HYPHEN = /(?<=\p{L}{2}-|\p{L}-\p{L}-)(?=\p{L}-?\p{L})/u;
const isBlank = (chunk: string | undefined): boolean => chunk?.trim() === "";

export interface Wrapping {
  readonly width: number;
  readonly breaksLongWords: boolean;
  readonly breaksOnHyphens: boolean;
}

/** One line as Python's `textwrap.wrap` breaks it. */
export function wrapLine(line: string, { width, breaksLongWords, breaksOnHyphens }: Wrapping): string[] {
  const words = line.split(/([ \t]+)/).filter(Boolean);
  const waiting = words.flatMap((word) => (breaksOnHyphens ? word.split(AFTER_HYPHEN) : word)).reverse();
  const lines: string[] = [];
  while (waiting.length > 0) {
    spend(1);
    if (lines.length > 0 && isBlank(waiting.at(-1))) waiting.pop();
    const taken: string[] = [];
    let room = width;
    let next = waiting.pop();
    for (; next !== undefined && next.length <= room; next = waiting.pop()) {
      taken.push(next);
      room -= next.length;
    }
    if (next !== undefined && next.length > width && breaksLongWords) {
      taken.push(next.slice(0, room));
      waiting.push(next.slice(room));
    } else if (next !== undefined) (taken.length === 0 ? taken : waiting).push(next);
    if (isBlank(taken.at(-1))) taken.pop();
    if (taken.length > 0) lines.push(taken.join(""));
  }
  return lines;
}
