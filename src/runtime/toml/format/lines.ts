import type { Span } from "../../text/source.js";
import { commentFrom, type Outline } from "../outline.js";

/** A part of a file or of an array, or (with no `part`) a comment on a line of its own. */
export interface Line<Part> {
  /** Blank lines above it. */
  readonly gap: number;
  readonly part?: Part;
  comment?: string;
}

export interface Lines<Part> {
  /** The comment on the line of the opening bracket. */
  readonly opening?: string;
  readonly lines: readonly Line<Part>[];
  /** Blank lines after the last. */
  readonly closingGap: number;
}

const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);

/** Says which comments and blank lines go with which part of a text. */
export class LineReader {
  constructor(private readonly outline: Outline) {}

  /** The parts that stand in a range, in order, with the comments between them. */
  read<Part extends Span>(range: Span, parts: readonly Part[]): Lines<Part> {
    const { text } = this.outline;
    const lines: Line<Part>[] = [];
    let opening: string | undefined;
    let at = range.start;
    const gapTo = (end: number): number => {
      const breaks = this.breaksBetween(at, end);
      // A comma on the line right below its item moves up to it, and leaves no blank line.
      const movesUp = lines.at(-1)?.part !== undefined && breaks.length > 1 && breaks[0] === 1;
      return Math.max(0, sum(breaks) - (movesUp ? 2 : 1));
    };
    const readComments = (end: number): void => {
      for (const span of this.commentsBetween(at, end)) {
        const comment = text.slice(span.start, span.end);
        const last = lines.at(-1);
        const breaks = this.breaksBetween(at, span.start);
        // A comma on a later line than its item moves up to it, and takes its comment along.
        const followsItem =
          last?.part !== undefined && last.comment === undefined && breaks.at(-1) === 0 && gapTo(span.start) === 0;
        const endsLine = followsItem || (at > 0 && breaks.every((count) => count === 0));
        if (!endsLine) lines.push({ gap: gapTo(span.start), comment });
        else if (last) last.comment = comment;
        else opening = comment;
        at = span.end;
      }
    };
    for (const part of parts) {
      readComments(part.start);
      lines.push({ gap: gapTo(part.start), part });
      at = part.end;
    }
    readComments(range.end);
    return { opening, lines, closingGap: gapTo(range.end) };
  }

  private commentsBetween(start: number, end: number): readonly Span[] {
    return this.outline.comments.slice(commentFrom(this.outline, start), commentFrom(this.outline, end));
  }

  /** The line breaks in a stretch with no text of its own: those before its comma, and those after. */
  private breaksBetween(start: number, end: number): number[] {
    const sides = this.outline.text.slice(start, end).split(",");
    return sides.map((side) => side.split("\n").length - 1);
  }
}
