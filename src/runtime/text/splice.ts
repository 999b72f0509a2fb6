import type { Span } from "./source.js";

/** Puts `text` in place of a range. */
export interface Splice extends Span {
  readonly text: string;
}

/** The splices are in order and do not overlap. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  const parts: string[] = [];
  let at = 0;
  for (const splice of splices) {
    parts.push(text.slice(at, splice.start), splice.text);
    at = splice.end;
  }
  return parts.join("") + text.slice(at);
}

/** The index of the last of the rising `offsets` that is at or before `offset`; -1 where there is none. */
export function lastAtOrBefore(offsets: readonly number[], offset: number): number {
  let low = 0;
  let high = offsets.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Maps an offset in the spliced text to where it was before. New text maps to the start of what it replaced. */
export function offsetBefore(splices: readonly Splice[]): (offset: number) => number {
  let growth = 0;
  const starts = splices.map(({ start, end, text }) => {
    const moved = start + growth;
    growth += text.length - (end - start);
    return moved;
  });
  return (offset) => {
    const index = lastAtOrBefore(starts, offset);
    const splice = splices[index];
    if (!splice) return offset;
    const past = offset - (starts[index] ?? 0) - splice.text.length;
    return past < 0 ? splice.start : splice.end + past;
  };
}
