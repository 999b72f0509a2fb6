// A railroad diagram. Steps run from left to right and wrap like text, and the branches of a controller are lanes.
// A method is a tree, so no line of it crosses another, and the work is linear.
import type { Method, Step } from "./steps.js";
import type { Words } from "./words.js";

export type Point = readonly [x: number, y: number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rect extends Size {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Rect {
  readonly step: Step;
  readonly isOpen: boolean;
  readonly words: Words;
}

export interface Rail {
  readonly points: readonly Point[];
  readonly hasArrow: boolean;
}

export interface Layout extends Size {
  readonly boxes: Box[];
  readonly rails: Rail[];
  /** Where a controller's lanes part. */
  readonly forks: { readonly step: Step; readonly at: Point }[];
}

/** A part whose size is known. The line enters at its left and leaves at its right, this far from its top. */
interface Block extends Size {
  readonly entry: number;
  /** Undefined where the run ends. */
  readonly exit: number | undefined;
  /** The line that enters it ends there, in an arrow. */
  readonly isCard: boolean;
  place(x: number, y: number, layout: Layout): void;
}

export const CARD = { left: 32, right: 14, top: 6, line: 15 };
export const FRAME = { heading: 28, side: 10, bottom: 9, toggle: 26 };
const GAP = { step: 24, row: 26, lane: 9, fork: 30, join: 16, turn: 10, indent: 20, role: 18 };

const widest = (sizes: readonly { width: number }[]): number =>
  sizes.reduce((most, { width }) => Math.max(most, width), 0);

function join(layout: Layout, hasArrow: boolean, ...points: Point[]): void {
  layout.rails.push({ points, hasArrow });
}

/** Puts the words of a step's role above it. */
function withRole(block: Block, { role }: Words): Block {
  if (!role) return block;
  const width = Math.max(block.width, role.width + 8);
  const exit = block.exit === undefined ? undefined : block.exit + GAP.role;
  return {
    ...block,
    width,
    height: block.height + GAP.role,
    entry: block.entry + GAP.role,
    exit,
    place(x, y, layout) {
      block.place(x, y + GAP.role, layout);
      if (exit !== undefined) join(layout, false, [x + block.width, y + exit], [x + width, y + exit]);
    },
  };
}

function row(blocks: readonly Block[]): Block {
  const entry = blocks.reduce((most, block) => Math.max(most, block.entry), 0);
  const last = blocks.at(-1);
  return {
    width: blocks.reduce((sum, { width }) => sum + width + GAP.step, -GAP.step),
    height: blocks.reduce((most, block) => Math.max(most, entry - block.entry + block.height), 0),
    entry,
    exit: last?.exit === undefined ? undefined : entry - last.entry + last.exit,
    isCard: blocks[0]?.isCard ?? false,
    place(left, top, layout) {
      let [x, from]: [number, number | undefined] = [left, undefined];
      for (const block of blocks) {
        const [y, bend] = [top + entry - block.entry, x - GAP.step + GAP.turn];
        if (from !== undefined)
          join(layout, block.isCard, [x - GAP.step, from], [bend, from], [bend, top + entry], [x, top + entry]);
        block.place(x, y, layout);
        [x, from] = [x + block.width + GAP.step, block.exit === undefined ? undefined : y + block.exit];
      }
    },
  };
}

function intoRows(blocks: readonly Block[], room: number): Block[] {
  const rows: Block[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const block of blocks) {
    // The output is never left on a row of its own.
    if (used + block.width > room && (block.exit !== undefined || rows.length === 0)) {
      rows.push([]);
      used = 0;
    }
    rows.at(-1)?.push(block);
    used += block.width + GAP.step;
  }
  return rows.map(row);
}

/** One after another, on as many rows as it takes. */
function inTurn(blocks: readonly Block[], room: number): Block {
  const whole = row(blocks);
  if (whole.width <= room || blocks.length === 1) return whole;
  const rows = intoRows(blocks, room - GAP.indent - 2 * GAP.turn);
  const [first = whole, last = whole] = [rows[0], rows.at(-1)];
  const width = widest(rows) + GAP.indent + 2 * GAP.turn;
  const height = rows.reduce((sum, one) => sum + one.height + GAP.row, -GAP.row);
  return {
    width,
    height,
    entry: first.entry,
    exit: last.exit === undefined ? undefined : height - last.height + last.exit,
    isCard: first.isCard,
    place(left, top, layout) {
      let [y, end]: [number, Point | undefined] = [top, undefined];
      for (const one of rows) {
        const x = one === first ? left : left + GAP.indent + GAP.turn;
        const [between, back, entry] = [y - GAP.row / 2, x - GAP.indent, y + one.entry];
        if (end) {
          const out = end[0] + GAP.turn;
          join(layout, one.isCard, end, [out, end[1]], [out, between], [back, between], [back, entry], [x, entry]);
        }
        one.place(x, y, layout);
        end = one.exit === undefined ? undefined : [x + one.width, y + one.exit];
        y += one.height + GAP.row;
      }
      if (end) join(layout, false, end, [left + width, end[1]]);
    },
  };
}

/** One above another. With no controller they are the inputs, which no line enters. */
function lanes(blocks: readonly Block[], controller?: Step): Block {
  const before = controller ? GAP.fork : 0;
  const width = before + widest(blocks) + GAP.join;
  const height = blocks.reduce((sum, block) => sum + block.height + GAP.lane, -GAP.lane);
  const last = blocks.at(-1);
  const middle = ((blocks[0]?.entry ?? 0) + height - (last ? last.height - last.entry : 0)) / 2;
  // A line that would miss a lane by a little goes straight into it.
  let [top, entry] = [0, middle];
  for (const block of blocks) {
    if (Math.abs(top + block.entry - middle) < 14) entry = top + block.entry;
    top += block.height + GAP.lane;
  }
  return {
    width,
    height,
    entry,
    exit: entry,
    isCard: false,
    place(x, top, layout) {
      const [fork, meet, level] = [x + GAP.turn, x + width - GAP.turn / 2, top + entry];
      let y = top;
      for (const block of blocks) {
        const [into, out] = [y + block.entry, y + (block.exit ?? 0)];
        if (controller) join(layout, block.isCard, [x, level], [fork, level], [fork, into], [x + before, into]);
        if (block.exit !== undefined)
          join(layout, false, [x + before + block.width, out], [meet, out], [meet, level], [x + width, level]);
        block.place(x + before, y, layout);
        y += block.height + GAP.lane;
      }
      if (controller) layout.forks.push({ step: controller, at: [fork, level] });
    },
  };
}

function card(step: Step, words: Words): Block {
  const width = CARD.left + widest(words.lines) + (step.children.length > 0 ? FRAME.toggle + 4 : CARD.right);
  const height = 2 * CARD.top + words.lines.length * CARD.line + 1;
  return {
    width,
    height,
    entry: height / 2,
    exit: step.node.look === "fail" || step.node.look === "output" ? undefined : height / 2,
    isCard: true,
    place: (x, y, { boxes }) => void boxes.push({ step, words, isOpen: false, x, y, width, height }),
  };
}

function frame(step: Step, words: Words, inner: Block): Block {
  const heading = words.lines.reduce((sum, line) => sum + line.width + 8, CARD.left + FRAME.toggle);
  const width = Math.max(heading, inner.width + 2 * FRAME.side);
  const height = FRAME.heading + inner.height + FRAME.bottom;
  const [entry, exit] = [FRAME.heading + inner.entry, FRAME.heading + (inner.exit ?? inner.entry)];
  return {
    width,
    height,
    entry,
    exit,
    isCard: false,
    place(x, y, layout) {
      layout.boxes.push({ step, words, isOpen: true, x, y, width, height });
      join(layout, inner.isCard, [x, y + entry], [x + FRAME.side, y + entry]);
      join(layout, false, [x + FRAME.side + inner.width, y + exit], [x + width, y + exit]);
      inner.place(x + FRAME.side, y + FRAME.heading, layout);
    },
  };
}

export interface Contents {
  readonly method: Method;
  readonly folded: ReadonlySet<Step>;
  wordsOf(step: Step, isOpen: boolean): Words;
}

function blockOf(step: Step, room: number, contents: Contents): Block {
  const isOpen = step.children.length > 0 && !contents.folded.has(step);
  const words = contents.wordsOf(step, isOpen);
  if (!isOpen) return withRole(card(step, words), words);
  const hasLanes = step.node.look === "at_once" || step.node.look === "one_of";
  const inside = room - 2 * FRAME.side - (hasLanes ? GAP.fork + GAP.join : 0);
  const blocks = step.children.map((child) => blockOf(child, inside - GAP.indent - 2 * GAP.turn, contents));
  return withRole(frame(step, words, hasLanes ? lanes(blocks, step) : inTurn(blocks, inside)), words);
}

function wholeOf(room: number, contents: Contents): Block {
  const blocksOf = (steps: readonly Step[]): Block[] =>
    steps.map((step) => blockOf(step, room - GAP.indent - 2 * GAP.turn, contents));
  const inputs = blocksOf(contents.method.inputs);
  return inTurn([...(inputs.length > 1 ? [lanes(inputs)] : inputs), ...blocksOf(contents.method.line)], room);
}

/** The drawing, wrapped to be about this wide at most. */
export function layOut(room: number, contents: Contents): Layout {
  const { width, height, place } = wholeOf(room, contents);
  const layout: Layout = { width, height, boxes: [], rails: [], forks: [] };
  place(0, 0, layout);
  return layout;
}

/** The width to wrap at for the largest drawing in a window, from full size down to `smallest`; and its scale. */
export function bestRoom(window: Size, smallest: number, contents: Contents): { room: number; scale: number } {
  let best = { room: window.width, scale: 0 };
  for (let room = Math.max(window.width, 240); best.scale === 0 || room <= window.width / smallest; room *= 1.03) {
    const { width, height } = wholeOf(room, contents);
    const scale = Math.min(1, window.width / width, window.height / height);
    if (scale > best.scale) best = { room, scale };
  }
  return best;
}
