import type { Location } from "../../schemas/results.js";
import type { Place } from "../text/place.js";
import type { SourceFile, Span } from "../text/source.js";
import { lastAtOrBefore } from "../text/splice.js";
import { descend, outlineOf } from "./outline.js";
import { decodeString, quotesAt } from "./strings.js";

const lineStarts = new WeakMap<SourceFile, number[]>();
const stringOffsets = new WeakMap<Span, readonly number[]>();

function lineStartsOf(file: SourceFile): number[] {
  let starts = lineStarts.get(file);
  if (!starts) {
    starts = [0];
    for (let at = file.text.indexOf("\n"); at >= 0; at = file.text.indexOf("\n", at + 1)) starts.push(at + 1);
    lineStarts.set(file, starts);
  }
  return starts;
}

export function positionAt(file: SourceFile, offset: number): { line: number; column: number } {
  const starts = lineStartsOf(file);
  const index = lastAtOrBefore(starts, offset);
  return { line: index + 1, column: offset - (starts[index] ?? 0) + 1 };
}

function offsetInString(file: SourceFile, value: Span, index: number): number {
  const offsets = stringOffsets.get(value) ?? decodeString(file.text, value).offsets;
  stringOffsets.set(value, offsets);
  return offsets[Math.min(index, offsets.length - 1)] ?? value.start;
}

export function offsetOf({ file, path, onKey, span, position }: Place): number {
  if (position) return (lineStartsOf(file)[position.line - 1] ?? file.text.length) + position.column - 1;
  if (path.length === 0) return 0;
  const { node, depth } = descend(outlineOf(file), path);
  const { value, holder } = node;
  const ownKey = holder?.kind === "section" ? node.keys.find(({ start }) => start > holder.start) : node.keys[0];
  if (!value) return (onKey && depth === path.length ? ownKey : undefined)?.start ?? (holder ?? ownKey)?.start ?? 0;
  if (onKey || depth < path.length) return (ownKey ?? value).start;
  return span && quotesAt(file.text, value.start) ? offsetInString(file, value, span.start) : value.start;
}

/** The line and column of a place, both from 1, in the text that its author wrote. Columns count UTF-16 units. */
export function locate(place: Place, nameOf = (file: SourceFile): string => file.name): Location {
  const { original, originalOffset } = place.file;
  if (original && !originalOffset) return locate({ ...place, file: original }, nameOf);
  const offset = offsetOf(place);
  const file = original ?? place.file;
  return { file: nameOf(file), ...positionAt(file, originalOffset?.(offset) ?? offset) };
}
