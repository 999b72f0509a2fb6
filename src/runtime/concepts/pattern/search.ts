import { LIMITS } from "../../limits.js";
import { type CharacterSet, casesOf, isInClass, isInSet, type Pattern, type PatternNode, type Repeat } from "./tree.js";

/** What is left to match, as a linked list that the ways through a pattern share. */
interface Task {
  readonly node: PatternNode;
  /** The next part of a sequence, the turns that a repeat has made, or 1 where a group ends. */
  readonly count: number;
  /** Where the group, or the repeat's last turn, began. */
  readonly from: number;
  readonly next: Task | undefined;
}

interface Capture {
  readonly index: number;
  readonly from: number;
  readonly to: number;
  readonly earlier: Capture | undefined;
}

/** One way through the pattern. If it fails, it is tried again from each earlier position down to `floor`. */
interface Way {
  task: Task | undefined;
  at: number;
  captures: Capture | undefined;
  readonly floor: number;
}

class OutOfSteps {}

/** What a turn of the matcher costs, beside reading one character. */
const TURN = 4;
const LINE_BREAK = 10;

const task = (node: PatternNode, next: Task | undefined, count = 0, from = -1): Task => ({ node, count, from, next });

/** By ASCII code: 0 where not yet known, 1 outside the set, 2 inside. */
const asciiAnswers = new WeakMap<CharacterSet, Uint8Array>();

/** A backtracking matcher that counts its steps, so that it stops at the same point on every machine. */
class Matcher {
  private readonly codes: number[] = [];

  constructor(
    text: string,
    public stepsLeft: number,
  ) {
    for (const character of text) this.codes.push(character.codePointAt(0) ?? 0);
  }

  search(tree: PatternNode): boolean {
    const first = tree.kind === "sequence" ? tree.parts[0] : tree;
    const lastStart = first?.kind === "anchor" && first.at === "start" ? 0 : this.codes.length;
    for (let at = 0; at <= lastStart; at++) if (this.match(tree, at, undefined)) return true;
    return false;
  }

  private spend(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) throw new OutOfSteps();
  }

  private match(node: PatternNode, at: number, captures: Capture | undefined, end?: number): Way | undefined {
    const others: Way[] = [{ task: task(node, undefined), at, captures, floor: at }];
    for (let way = others.pop(); way; way = others.pop()) {
      if (way.at > way.floor) others.push({ task: way.task, at: way.at - 1, captures: way.captures, floor: way.floor });
      let isAlive = true;
      while (isAlive && way.task) isAlive = this.advance(way, way.task, others);
      if (isAlive && (end === undefined || way.at === end)) return way;
    }
    return undefined;
  }

  private branch(way: Way, next: Task | undefined, others: Way[]): void {
    this.spend(TURN);
    others.push({ task: next, at: way.at, captures: way.captures, floor: way.at });
  }

  /** Does the way's next task, and says whether it can go on. */
  private advance(way: Way, current: Task, others: Way[]): boolean {
    this.spend(TURN);
    const { node, count, from, next } = current;
    way.task = next;
    switch (node.kind) {
      case "set":
        return this.run(node, way.at++, 1) === 1;
      case "anchor":
        return this.isAt(node, way.at);
      case "repeat":
        return this.repeat(node, way, current, others);
      case "sequence":
      case "either": {
        const part = node.parts[count];
        const hasMore = count + 1 < node.parts.length;
        if (node.kind === "either" && hasMore) this.branch(way, task(node, next, count + 1), others);
        if (part) way.task = task(part, node.kind === "sequence" && hasMore ? task(node, next, count + 1) : next);
        return true;
      }
      case "group":
        if (count === 0) way.task = task(node.body, task(node, next, 1, way.at));
        else way.captures = { index: node.index, from, to: way.at, earlier: way.captures };
        return true;
      case "conditional": {
        const part = node.parts[this.captured(way, node.index) ? 0 : 1];
        if (part) way.task = task(part, next);
        return true;
      }
      case "backreference":
        return this.repeatCapture(way, this.captured(way, node.index), node.ignoresCase);
      case "atomic": {
        const found = this.match(node.body, way.at, way.captures);
        if (found) [way.at, way.captures] = [found.at, found.captures];
        return found !== undefined;
      }
      case "look": {
        const found = node.isBehind ? this.behind(node.body, way) : this.match(node.body, way.at, way.captures);
        way.captures = found?.captures ?? way.captures;
        return (found === undefined) === node.negated;
      }
    }
  }

  private repeat(node: Repeat, way: Way, { count, from, next }: Task, others: Way[]): boolean {
    const { body, least, most, isLazy } = node;
    if (body.kind === "set" && !isLazy) {
      const [start, length] = [way.at, this.run(body, way.at, most)];
      way.at += length;
      if (length > least) others.push({ task: next, at: way.at - 1, captures: way.captures, floor: start + least });
      return length >= least;
    }
    const again = task(body, task(node, next, count + 1, count < least ? -1 : way.at));
    if (count < least) way.task = again;
    // A turn that took nothing is the last.
    else if (count < most && from !== way.at) {
      this.branch(way, isLazy ? again : next, others);
      if (!isLazy) way.task = again;
    }
    return true;
  }

  /** How many characters of the set follow a position, up to `most`. */
  private run(set: CharacterSet, start: number, most: number): number {
    let answers = asciiAnswers.get(set);
    if (!answers) {
      answers = new Uint8Array(128);
      asciiAnswers.set(set, answers);
    }
    let length = 0;
    for (; length < most && start + length < this.codes.length; length++) {
      const code = this.codes[start + length] ?? 0;
      const known = code < 128 ? answers[code] : 0;
      this.spend(known ? 1 : 2 * TURN * (set.ignoresCase ? 3 : 1) * (1 + set.classes.length + set.ranges.length / 8));
      const answer = known || (isInSet(set, code) ? 2 : 1);
      if (code < 128) answers[code] = answer;
      if (answer === 1) break;
    }
    return length;
  }

  private isAt({ at: anchor, isAscii }: Extract<PatternNode, { kind: "anchor" }>, at: number): boolean {
    const [before, after] = [this.codes[at - 1], this.codes[at]];
    if (anchor === "start" || anchor === "lineStart")
      return before === undefined || (anchor === "lineStart" && before === LINE_BREAK);
    if (anchor === "boundary" || anchor === "inside") {
      this.spend(4 * TURN);
      const isWord = (code: number | undefined): boolean => code !== undefined && isInClass("\\w", code, isAscii);
      return (isWord(before) !== isWord(after)) === (anchor === "boundary");
    }
    const mayBreak = anchor === "lineEnd" || (anchor === "last" && at === this.codes.length - 1);
    return after === undefined || (mayBreak && after === LINE_BREAK);
  }

  private behind(body: PatternNode, { at, captures }: Way): Way | undefined {
    for (let start = at; start >= Math.max(0, at - widestOf(body)); start--) {
      const found = this.match(body, start, captures, at);
      if (found) return found;
    }
    return undefined;
  }

  private captured({ captures }: Way, index: number): Capture | undefined {
    let capture = captures;
    for (; capture && capture.index !== index; capture = capture.earlier) this.spend(1);
    return capture;
  }

  private repeatCapture(way: Way, capture: Capture | undefined, ignoresCase: boolean): boolean {
    if (!capture) return false;
    for (let at = capture.from; at < capture.to; at++) {
      this.spend(ignoresCase ? 4 * TURN : 1);
      const [wanted = 0, found = -1] = [this.codes[at], this.codes[way.at++]];
      if (found !== wanted && !(ignoresCase && casesOf(wanted).includes(found))) return false;
    }
    return true;
  }
}

const widths = new WeakMap<PatternNode, number>();

/** No match of it is longer than this. */
function widestOf(node: PatternNode): number {
  let width = widths.get(node);
  if (width !== undefined) return width;
  if ("parts" in node) width = node.parts.reduce((sum, part) => sum + widestOf(part), 0);
  else if (node.kind === "repeat") width = widestOf(node.body) * node.most || 0;
  else if ("body" in node) width = widestOf(node.body);
  else width = node.kind === "backreference" ? Infinity : 1;
  widths.set(node, width);
  return width;
}

/** Enough for a plain pattern on a short value, whatever other patterns have spent. */
const OWN_STEPS = 200;
/** What the searches of one stretch of work have spent beyond their own steps. It is reset when that work yields. */
let spentTogether = 0;

/** Whether the pattern occurs in the text, as Python's `re.search` says. `stopped` where that takes too many steps. */
export function search({ tree }: Pattern, text: string): "found" | "absent" | "stopped" {
  const allowed = OWN_STEPS + Math.max(0, Math.min(LIMITS.patternSteps, LIMITS.patternStepsInAll - spentTogether));
  const matcher = new Matcher(text.length > allowed ? "" : text, allowed - text.length);
  try {
    return matcher.search(tree) ? "found" : "absent";
  } catch (error) {
    if (error instanceof OutOfSteps) return "stopped";
    throw error;
  } finally {
    spendTogether(allowed - Math.max(0, matcher.stepsLeft) - OWN_STEPS);
  }
}

/** Counts steps against the limit that all patterns share, and says whether any are left. */
export function spendTogether(steps: number): boolean {
  if (steps > 0 && spentTogether === 0)
    queueMicrotask(() => {
      spentTogether = 0;
    });
  spentTogether += Math.max(0, steps);
  return spentTogether < LIMITS.patternStepsInAll;
}
