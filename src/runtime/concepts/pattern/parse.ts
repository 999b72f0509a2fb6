import { LIMITS } from "../../limits.js";
import { type Anchor, type CharacterSet, childrenOf, isInClass, type Pattern, type PatternNode } from "./tree.js";

/** Why a pattern does not compile. It finishes the sentence "The pattern …". */
export class PatternFault {
  constructor(readonly problem: string) {}
}

const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 };
const ANCHORS: Readonly<Record<string, Anchor>> = { A: "start", Z: "end", z: "end", b: "boundary", B: "inside" };
const COUNTS: Readonly<Record<string, [number, number]>> = { "*": [0, Infinity], "+": [1, Infinity], "?": [0, 1] };

class Parser {
  private at = 0;
  private depth = 0;
  private flags = "";
  private groups = 0;
  private readonly closed = new Set<number>();
  private readonly names = new Map<string, number>();

  constructor(private readonly source: string) {}

  whole(): PatternNode {
    for (let set = this.take(/\(\?([aimsux]+)\)/y); set; set = this.take(/\(\?([aimsux]+)\)/y)) this.flags += set[1];
    const parts = this.alternatives();
    if (this.at < this.source.length) this.fail("has a ')' that closes nothing");
    return oneOf(parts);
  }

  private fail(problem: string): never {
    throw new PatternFault(`${problem}, at character ${Math.min(this.at + 1, this.source.length)}`);
  }

  private take(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.at;
    const match = token.exec(this.source) ?? undefined;
    if (match) this.at = token.lastIndex;
    return match;
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  private alternatives(): PatternNode[] {
    const parts = [this.sequence()];
    while (this.take(/\|/y)) parts.push(this.sequence());
    return parts;
  }

  private skipComments(): void {
    this.take(this.has("x") ? /(?:[ \t-\r]|#.*|\(\?#[^)]*\))*/y : /(?:\(\?#[^)]*\))*/y);
  }

  private sequence(): PatternNode {
    const parts: PatternNode[] = [];
    for (this.skipComments(); !this.take(/(?=[|)]|$)/y); this.skipComments()) parts.push(this.repeated(this.atom()));
    return parts.length === 1 && parts[0] ? parts[0] : { kind: "sequence", parts };
  }

  private counts(): [least: number, most: number] | undefined {
    const [mark, least, comma, most] = this.take(/[*+?]|\{(?!\})(\d*)(?:(,)(\d*))?\}/y) ?? [];
    if (mark === undefined) return undefined;
    return COUNTS[mark] ?? [Number(least), comma ? Number(most || Infinity) : Number(least)];
  }

  private repeated(body: PatternNode): PatternNode {
    this.skipComments();
    const [least, most] = this.counts() ?? [];
    if (least === undefined || most === undefined) return body;
    if (body.kind === "anchor") this.fail("repeats an anchor");
    if (least > most) this.fail("has a count whose least is above its most");
    const manner = this.take(/[?+]/y)?.[0];
    const repeat: PatternNode = { kind: "repeat", body, least, most, isLazy: manner === "?" };
    return manner === "+" ? { kind: "atomic", body: repeat } : repeat;
  }

  private set(members: readonly (readonly [number, number] | string)[], negated = false): CharacterSet {
    const ranges = members.filter((member) => typeof member !== "string");
    const classes = members.filter((member) => typeof member === "string");
    return { kind: "set", negated, ranges, classes, ignoresCase: this.has("i"), isAscii: this.has("a") };
  }

  private anchor(at: Anchor): PatternNode {
    return { kind: "anchor", at, isAscii: this.has("a") };
  }

  private atom(): PatternNode {
    if (this.counts()) this.fail("has a count with nothing to repeat");
    if (this.take(/\(/y)) return this.group();
    if (this.take(/\[/y)) return this.bracketed();
    if (this.take(/\./y)) return this.set(this.has("s") ? [] : [[10, 10]], true);
    if (this.take(/\^/y)) return this.anchor(this.has("m") ? "lineStart" : "start");
    if (this.take(/\$/y)) return this.anchor(this.has("m") ? "lineEnd" : "last");
    const anchor = ANCHORS[this.take(/\\([AZzbB])/y)?.[1] ?? ""];
    if (anchor) return this.anchor(anchor);
    const number = this.take(/\\(?![0-7]{3})([1-9]\d?)/y)?.[1];
    if (number) return this.backreference(number);
    const member = this.member();
    return this.set([typeof member === "string" ? member : [member, member]]);
  }

  /** A code point, or the name of a class. */
  private member(): number | string {
    if (!this.take(/\\/y)) return this.take(/./suy)?.[0].codePointAt(0) ?? this.fail("has a '[' that is never closed");
    const name = this.take(/[dDsSwW]|[pP]\{[\w=]+\}/y)?.[0];
    if (name) return this.knownClass(`\\${name}`);
    const hex = this.take(/x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}/y)?.[0];
    if (hex) return Number.parseInt(hex.slice(1), 16);
    const octal = this.take(/[0-7]{1,3}/y)?.[0];
    if (octal) return Number.parseInt(octal, 8);
    const character = this.take(/./suy)?.[0] ?? this.fail("ends in a backslash");
    if (!/[a-zA-Z\d]/.test(character)) return character.codePointAt(0) ?? 0;
    return character === "b" ? 8 : (CONTROLS[character] ?? this.fail(`has the unknown escape \\${character}`));
  }

  private knownClass(name: string): string {
    for (const spelling of [name, name.replace("{", "{Script=")]) {
      try {
        isInClass(spelling, 0, false);
        return spelling;
      } catch {
        // A script's name needs its prefix in JavaScript, and none in Python.
      }
    }
    return this.fail(`has the unknown property ${name}`);
  }

  private bracketed(): CharacterSet {
    const negated = this.take(/\^/y) !== undefined;
    const members: ([number, number] | string)[] = [];
    do {
      const low = this.member();
      const high = this.take(/-(?!\])/y) ? this.member() : undefined;
      if (high === undefined) members.push(typeof low === "string" ? low : [low, low]);
      else if (typeof low === "number" && typeof high === "number" && low <= high) members.push([low, high]);
      else this.fail("has a range of characters that is not one");
    } while (!this.take(/\]/y));
    return this.set(members, negated);
  }

  private indexOf(name: string): number {
    const index = this.names.get(name) ?? Number(name);
    return this.closed.has(index) ? index : this.fail(`names the group '${name}', which does not come before`);
  }

  private backreference(name: string): PatternNode {
    return { kind: "backreference", index: this.indexOf(name), ignoresCase: this.has("i") };
  }

  private enclosed(flags = this.flags): PatternNode[] {
    if (++this.depth > LIMITS.nesting) this.fail(`nests more than ${LIMITS.nesting} groups`);
    const outer = this.flags;
    this.flags = flags;
    const parts = this.alternatives();
    if (!this.take(/\)/y)) this.fail("has a '(' that is never closed");
    this.flags = outer;
    this.depth--;
    return parts;
  }

  private group(): PatternNode {
    const name = this.take(/\?P?<([\p{L}_][\p{L}\d_]*)>/uy)?.[1];
    if (name === undefined && this.take(/\?/y)) return this.extension();
    const index = ++this.groups;
    if (name !== undefined && this.names.has(name)) this.fail(`has two groups named '${name}'`);
    if (name !== undefined) this.names.set(name, index);
    const body = oneOf(this.enclosed());
    this.closed.add(index);
    return { kind: "group", index, body };
  }

  /** What follows `(?`. */
  private extension(): PatternNode {
    const look = this.take(/(<?)([=!])/y);
    if (look) return { kind: "look", body: oneOf(this.enclosed()), isBehind: !!look[1], negated: look[2] === "!" };
    if (this.take(/>/y)) return { kind: "atomic", body: oneOf(this.enclosed()) };
    const repeatedName = this.take(/P=([\p{L}\d_]+)\)/uy)?.[1];
    if (repeatedName) return this.backreference(repeatedName);
    const testedName = this.take(/\(([\p{L}\d_]+)\)/uy)?.[1];
    if (testedName) {
      const [index, parts] = [this.indexOf(testedName), this.enclosed()];
      return parts.length > 2
        ? this.fail("has a condition with three branches")
        : { kind: "conditional", index, parts };
    }
    const [, on = "", off = ""] =
      this.take(/([aimsux]*)(?:-([imsx]+))?:/y) ?? this.fail("has an unknown '(?', or flags that do not come first");
    const flags = [...this.flags, ...on].filter((flag) => !off.includes(flag)).join("");
    return { kind: "sequence", parts: [oneOf(this.enclosed(flags))] };
  }
}

const oneOf = (parts: PatternNode[]): PatternNode =>
  parts.length === 1 && parts[0] ? parts[0] : { kind: "either", parts };

/** How many characters it holds with each repeat written out its least number of times. */
function positionsOf(node: PatternNode): number {
  const inner = childrenOf(node).reduce((sum, child) => sum + positionsOf(child), 0);
  return node.kind === "repeat" ? Math.max(1, inner) * Math.max(1, node.least) : node.kind === "set" ? 1 : inner;
}

export function parsePattern(source: string): Pattern | PatternFault {
  const most = LIMITS.patternPositions;
  if (source.length > most) return new PatternFault(`is longer than ${most} characters`);
  try {
    const tree = new Parser(source).whole();
    if (positionsOf(tree) <= most) return { source, tree };
    return new PatternFault(`has counts that, written out, pass ${most} positions`);
  } catch (error) {
    if (error instanceof PatternFault) return error;
    throw error;
  }
}
