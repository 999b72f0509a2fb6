import { LIMITS } from "../../limits.js";
import { spendTogether } from "./search.js";
import { type CharacterSet, holds, isInSet, type Pattern, type PatternNode } from "./tree.js";

const ATTEMPTS = 120;
/** What drawing one part costs, in the steps of a search. */
const DRAWING_STEPS = 20;
/** Enough for a plain pattern, whatever other patterns have spent. */
const OWN_PARTS = 200;
const READABLE = [..."aA1bcdexyzBCDEXYZ234567890-_.!#@ /:éÉ\n\tжΩ中"].map((character) => character.codePointAt(0) ?? 0);

/** One text drawn from a pattern. The first attempt takes the plainest option everywhere; later ones vary, by seed. */
class Drawing {
  private readonly captures = new Map<number, string>();
  private partsLeft = spendTogether(0) ? 4 * LIMITS.mockCharacters : OWN_PARTS;

  constructor(
    private seed: number,
    /** How many characters the repeats should add to their least. */
    private wanted: number,
    private readonly members: Map<CharacterSet, number[]>,
  ) {}

  private below(count: number): number {
    if (this.seed === 0) return 0;
    this.seed = (Math.imul(this.seed, 1_103_515_245) + 12_345) >>> 0 || 1;
    return Math.floor((this.seed / 2 ** 32) * count);
  }

  private character(set: CharacterSet): string {
    let codes = this.members.get(set);
    if (!codes) {
      const edges = set.ranges.slice(0, 8).flatMap(([low, high]) => (set.negated ? [high + 1] : [low, high]));
      const candidates = set.negated || set.classes.length > 0 ? [...READABLE, ...edges] : [...edges, ...READABLE];
      spendTogether(candidates.length * (DRAWING_STEPS + set.ranges.length + set.classes.length));
      codes = candidates.filter((code) => code <= 0x10ffff && isInSet(set, code));
      this.members.set(set, codes);
    }
    return String.fromCodePoint(codes[this.below(codes.length)] ?? 32);
  }

  text(node: PatternNode): string {
    if (--this.partsLeft < 0) return "";
    spendTogether(DRAWING_STEPS);
    switch (node.kind) {
      case "set":
        return this.character(node);
      case "sequence":
        return node.parts.map((part) => this.text(part)).join("");
      case "either":
        return this.text(node.parts[this.below(node.parts.length)] ?? { kind: "sequence", parts: [] });
      case "atomic":
        return this.text(node.body);
      case "group": {
        const text = this.text(node.body);
        this.captures.set(node.index, text);
        return text;
      }
      case "backreference": {
        const text = this.captures.get(node.index) ?? "";
        this.partsLeft -= text.length;
        return text;
      }
      case "repeat":
        return this.turns(node.body, node.least, node.most);
      default:
        return "";
    }
  }

  private turns(body: PatternNode, least: number, most: number): string {
    let text = "";
    for (let turn = 0; turn < least && this.partsLeft > 0; turn++) text += this.text(body);
    const lengthWanted = this.below(2) === 0 ? this.wanted : this.below(this.wanted + 1);
    const keptBack = this.wanted - lengthWanted;
    for (let turn = least; turn < most && this.wanted > keptBack; turn++) {
      // Repeats within the turn add nothing of their own, so that its length is all that it takes.
      const wanted = this.wanted;
      this.wanted = 0;
      const more = this.text(body);
      this.wanted = wanted - more.length;
      text += more;
      if (more === "") break;
    }
    return text;
  }
}

/**
 * Texts that are likely to hold the pattern and to have at least `length` characters, the same each time. Lookarounds
 * and anchors are not drawn, so each text must be checked.
 */
export function* draws({ tree }: Pattern, length: number): Generator<string> {
  if (holds(tree, ({ kind }) => kind === "conditional")) return;
  const members = new Map<CharacterSet, number[]>();
  for (let attempt = 0; attempt < ATTEMPTS && (attempt === 0 || spendTogether(0)); attempt++) {
    const seed = Math.imul(attempt, 2_654_435_761) >>> 0;
    const shortest = new Drawing(seed, 0, members).text(tree);
    const wanted = Math.max(length - shortest.length, shortest === "" ? 1 : 0) + (attempt % 4) * (attempt % 7);
    yield new Drawing(seed, wanted, members).text(tree);
    yield shortest;
  }
}
