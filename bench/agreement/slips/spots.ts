import type { Draft } from "../generator/draft.js";
import type { Tree } from "../generator/layout.js";
import { isTable, type Table, type Toml } from "../generator/model.js";
import type { Random } from "../random.js";

/** What a slip works on. */
export interface Subject {
  readonly random: Random;
  readonly draft: Draft;
  readonly tree: Tree;
}

/** Changes the method in place, and says whether it found something to change. */
export type Slip = (subject: Subject) => boolean;

/** One value of a TOML file, and the means to change it. */
export interface Spot {
  /** The keys that lead to it, joined by slashes. */
  readonly path: string;
  readonly key: string;
  readonly value: Toml;
  readonly holder: Table | Toml[];
  set(value: Toml): void;
  drop(): void;
}

function spotsIn(holder: Table | Toml[], prefix: string): Spot[] {
  return Object.entries(holder).flatMap(([key, value]) => {
    const path = prefix + key;
    const set = (next: Toml) => Object.assign(holder, { [key]: next });
    const drop = () => (Array.isArray(holder) ? holder.splice(Number(key), 1) : delete holder[key]);
    const inner = isTable(value) || Array.isArray(value) ? spotsIn(value, `${path}/`) : [];
    return [{ path, key, value, holder, set, drop }, ...inner];
  });
}

export function spotsAt(tree: Tree, pattern: RegExp): Spot[] {
  const spots = [...tree.values()].flatMap((held) => (typeof held === "string" ? [] : spotsIn(held, "")));
  return spots.filter(({ path }) => pattern.test(path));
}

export function renameKey({ holder, key, value, drop }: Spot, name: string): boolean {
  if (Array.isArray(holder) || name === key) return false;
  drop();
  holder[name] = value;
  return true;
}

/** A slip at one spot whose path matches. */
export function atSpot(pattern: RegExp, change: (spot: Spot, subject: Subject) => boolean): Slip {
  return (subject) => {
    const spot = subject.random.pickIfAny(spotsAt(subject.tree, pattern));
    return spot !== undefined && change(spot, subject);
  };
}

export function atText(pattern: RegExp, rewrite: (text: string, subject: Subject) => Toml): Slip {
  return atSpot(pattern, ({ value, set }, subject) => {
    if (typeof value !== "string") return false;
    const next = rewrite(value, subject);
    set(next);
    return next !== value;
  });
}

export function atTable(pattern: RegExp, change: (table: Table, subject: Subject) => void): Slip {
  return atSpot(pattern, ({ value }, subject) => {
    if (!isTable(value)) return false;
    const before = JSON.stringify(value);
    change(value, subject);
    return JSON.stringify(value) !== before;
  });
}

/** Replaces one match of a global pattern. */
export function replaceOne(random: Random, text: string, pattern: RegExp, rewrite: (found: string) => string): string {
  const match = random.pickIfAny([...text.matchAll(pattern)]);
  return match ? text.slice(0, match.index) + rewrite(match[0]) + text.slice(match.index + match[0].length) : text;
}

export function misspell(random: Random, word: string): string {
  const at = random.between(0, Math.max(0, word.length - 1));
  const [head, letter, tail] = [word.slice(0, at), word.charAt(at), word.slice(at + 1)];
  return random.pick([
    head + tail,
    head + letter + letter + tail,
    head + letter.toUpperCase() + tail,
    `${word}s`,
    `_${word}`,
    `${word} `,
    `${head}-${tail}`,
  ]);
}
