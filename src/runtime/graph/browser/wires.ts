import { pathOf, textAt } from "./drawing.js";
import { svg } from "./elements.js";
import { type Box, FRAME, type Point, type Rect } from "./layout.js";
import { type Line, lineOf } from "./words.js";

/** Data between two things that are drawn. */
export interface ShownWire {
  readonly from: Box;
  readonly to: Box;
  readonly name: string;
  readonly isIncoming: boolean;
}

const TAG_HEIGHT = 17;
const TAG_PADDING = 7;
/** How far from a box a wire turns or passes. */
const CLEAR = { after: 6, before: 13, below: 4.5, role: 16 };
/** The detour that a wire makes to share another's track. */
const WORTH_SHARING = 160;

/** Where a wire meets a box: below the line of the steps, or at a frame's heading. */
const levelOf = ({ y, height, isOpen }: Box): number => (isOpen ? y + FRAME.heading / 2 : y + height - 11);

/** The part of a box that has words. */
function wordsArea({ x, y, width, height, isOpen, words }: Box): Rect {
  const above = words.role ? CLEAR.role : 0;
  return { x, y: y - above, width, height: above + (isOpen ? FRAME.heading - 5 : height) };
}

/** Leads wires along level tracks between the boxes, sharing a track where they can. */
class Router {
  private readonly obstacles: readonly Rect[];
  private readonly tracks: readonly number[];
  private readonly used = new Set<number>();

  constructor(boxes: readonly Box[], tags: readonly Tag[]) {
    this.obstacles = [...boxes.map(wordsArea), ...tags];
    this.tracks = [...new Set([...boxes, ...tags].map(({ y, height }) => y + height + CLEAR.below))];
  }

  route(from: Box, to: Box): Point[] {
    const [start, end] = [levelOf(from), levelOf(to)];
    const [out, into] = [from.x + from.width + CLEAR.after, to.x - CLEAR.before];
    const [left, right] = [Math.min(out, into), Math.max(out, into)];
    const between = this.obstacles.filter(({ x, width }) => x < right && x + width > left);
    const cost = (y: number): number =>
      Math.abs(y - start) + Math.abs(y - end) - (this.used.has(y) ? WORTH_SHARING : 0);
    const nearest = [end, start, ...this.tracks].sort((a, b) => cost(a) - cost(b));
    const track = nearest.find((level) => !between.some(({ y, height }) => y < level && level < y + height)) ?? end;
    if (track !== start && track !== end) this.used.add(track);
    const edge = from.x + from.width - (from.isOpen ? 0 : CLEAR.after);
    return [
      [edge, start],
      [out, start],
      [out, track],
      [into, track],
      [into, end],
      [to.x, end],
    ];
  }
}

interface Tag extends Rect {
  readonly line: Line;
}

function tagOf(from: Box, names: ReadonlySet<string>): Tag[] {
  const line = lineOf("role", [...names].join(", "));
  if (from.step.node.look === "input" && line.text === from.step.node.label) return [];
  const width = line.width + 2 * TAG_PADDING;
  const y = from.isOpen ? from.y - TAG_HEIGHT + 3 : from.y + from.height - 7;
  return [{ line, x: from.x + from.width - width + 3, y, width, height: TAG_HEIGHT }];
}

const drawTag = ({ line, x, y, width, height }: Tag): SVGElement =>
  svg(
    "g",
    { class: "tag" },
    svg("rect", { class: "tag-back", x, y, width, height, rx: height / 2 }),
    textAt(line, x + TAG_PADDING, y + 12.5),
  );

function bySource<Value>(wires: readonly ShownWire[], pick: (wire: ShownWire) => Value): [Box, Set<Value>][] {
  const groups = new Map<Box, Set<Value>>();
  for (const wire of wires) groups.set(wire.from, (groups.get(wire.from) ?? new Set<Value>()).add(pick(wire)));
  return [...groups];
}

/** All the data between two steps is one wire, and its names are said once, in a tag at its source. */
export function drawWires(all: readonly ShownWire[], boxes: readonly Box[]): Record<"lines" | "tags", SVGElement[]> {
  const kinds = ["incoming", "outgoing"].map((kind) => {
    const wires = all.filter(({ isIncoming }) => isIncoming === (kind === "incoming"));
    return { kind, wires, tags: bySource(wires, ({ name }) => name).flatMap(([from, names]) => tagOf(from, names)) };
  });
  const lines = kinds.map(({ kind, wires }) => {
    const router = new Router(
      boxes,
      kinds.flatMap((other) => (other.kind === kind ? [] : other.tags)),
    );
    const paths = bySource(wires, ({ to }) => to).flatMap(([from, targets]) =>
      [...targets].flatMap((to) => [
        svg("path", { class: "wire", d: pathOf(router.route(from, to)) }),
        svg("path", { class: "tip", d: `M${to.x + 2} ${levelOf(to)}l-8-4.5v9z` }),
      ]),
    );
    return svg("g", { class: kind }, ...paths);
  });
  return { lines, tags: kinds.map(({ kind, tags }) => svg("g", { class: kind }, ...tags.map(drawTag))) };
}
