import { isPipeOf, type Pipe } from "../library/model.js";
import { keyWithin, type Place } from "../text/place.js";
import { listNames } from "../text/wording.js";
import { possibleTexts } from "./possible-texts.js";

/** One way out of a condition. */
export interface Branch {
  readonly condition: Pipe;
  /** Undefined for the default. */
  readonly key: string | undefined;
  /** A pipe's reference, `fail` or `continue`. */
  readonly target: string;
  readonly place: Place;
  /** Why no value can take it, where that is certain. */
  readonly impossibility: string | undefined;
}

const UNMATCHABLE = "An empty text or None fails the run.";
const isUnmatchable = (text: string): boolean => text === "" || text === "None";

const known = new WeakMap<Pipe, readonly Branch[]>();

/** In the order written, the default last. None for a pipe that is no condition. */
export function branchesOf(condition: Pipe): readonly Branch[] {
  if (!isPipeOf(condition, "PipeCondition")) return [];
  const earlier = known.get(condition);
  if (earlier) return earlier;
  const { outcomes = new Map<string, string>(), default_outcome: fallback } = condition.blueprint;
  const texts = possibleTexts(condition);
  const given = [...(texts ?? [])];
  const matchable = given.filter((text) => !isUnmatchable(text));
  const lack = matchable.length < given.length ? ` ${UNMATCHABLE}` : "";
  const only =
    texts && `The expression can give only ${listNames(given.map((text) => text.replaceAll("\n", "\\n")))}.${lack}`;
  const keyed = [...outcomes].map(([key, target]) => ({
    condition,
    key,
    target,
    place: keyWithin(condition.place, "outcomes", key),
    impossibility: isUnmatchable(key) ? UNMATCHABLE : texts?.has(key) ? undefined : only,
  }));
  const impossibility = matchable.every((text) => outcomes.has(text)) ? only : undefined;
  const place = keyWithin(condition.place, "default_outcome");
  const branches = [...keyed, { condition, key: undefined, target: fallback, place, impossibility }];
  known.set(condition, branches);
  return branches;
}

export const branchOf = ({ pipe, key }: { pipe: Pipe; key: string | undefined }): Branch | undefined =>
  branchesOf(pipe).find((branch) => branch.key === key);
