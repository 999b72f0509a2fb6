import { distance } from "fastest-levenshtein";

const MOST_SUGGESTIONS = 3;
const LONGEST_NAME = 128;
/** Comparing each unknown name with every known one would make a huge method with many faults quadratic. */
const MOST_CANDIDATES = 500;

const fold = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");

function swapsTwoNeighbours(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
}

/** The candidates that `name` could be a slip for, nearest first. Case and separators cost nothing. */
export function nearestNames(name: string, candidates: Iterable<string>): string[] {
  if (name.length > LONGEST_NAME) return [];
  const wanted = fold(name);
  const reach = wanted.length < 3 ? 0 : wanted.length < 6 ? 1 : wanted.length < 12 ? 2 : 3;
  const near: { candidate: string; cost: number }[] = [];
  let seen = 0;
  for (const candidate of candidates) {
    if (++seen > MOST_CANDIDATES) break;
    if (candidate === name || candidate.length > LONGEST_NAME) continue;
    const folded = fold(candidate);
    if (Math.abs(folded.length - wanted.length) > reach) continue;
    const edits = distance(wanted, folded);
    const cost = edits === 2 && swapsTwoNeighbours(wanted, folded) ? 1 : edits;
    if (cost <= reach) near.push({ candidate, cost });
  }
  near.sort((a, b) => a.cost - b.cost);
  return [...new Set(near.map(({ candidate }) => candidate))].slice(0, MOST_SUGGESTIONS);
}
