import type { Preset } from "../../schemas/deck.js";
import { nearestNames } from "../text/suggest.js";
import type { Catalogue } from "./deck.js";

export type ReferenceKind = "preset" | "alias" | "waterfall" | "handle";

const PREFIXES: readonly (readonly [ReferenceKind, string])[] = [
  ["preset", "$"],
  ["alias", "@"],
  ["waterfall", "~"],
  ["preset", "preset:"],
  ["alias", "alias:"],
  ["waterfall", "waterfall:"],
  ["handle", "handle:"],
];
const LONGEST_CHAIN = 16;

export interface Resolution {
  readonly kind: ReferenceKind;
  /** The models that it leads to, in the order that they are tried. */
  readonly handles: readonly string[];
  readonly settings?: Preset | undefined;
}

export function splitModelReference(text: string): { kind: ReferenceKind; name: string } {
  const reference = text.trim();
  const [kind = "handle", prefix = ""] = PREFIXES.find(([, start]) => reference.startsWith(start)) ?? [];
  return { kind, name: reference.slice(prefix.length) };
}

const entryOf = <Entry>(table: Readonly<Record<string, Entry>>, name: string): Entry | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

/** What a reference means, or undefined where the catalogue lacks it. A bare name may also be an alias or a waterfall. */
export function resolveModel(reference: string, catalogue: Catalogue): Resolution | undefined {
  let turns = 0;
  const resolve = (text: string, depth: number): Resolution | undefined => {
    const { kind, name } = splitModelReference(text);
    if (kind === "handle" && catalogue.handles.has(name)) return { kind, handles: [name] };
    const follow = (next: string): readonly string[] =>
      (depth < LONGEST_CHAIN && ++turns < 1000 && resolve(next, depth + 1)?.handles) || [];
    const settings = kind === "preset" ? entryOf(catalogue.presets, name) : undefined;
    if (settings) return { kind, handles: follow(settings.model), settings };
    const target = kind === "alias" || kind === "handle" ? entryOf(catalogue.aliases, name) : undefined;
    if (target !== undefined) return { kind: "alias", handles: follow(target) };
    const steps = kind === "waterfall" || kind === "handle" ? entryOf(catalogue.waterfalls, name) : undefined;
    return steps && { kind: "waterfall", handles: steps.flatMap(follow) };
  };
  return resolve(reference, 0);
}

/** It names a preset, an alias or a waterfall that the catalogue lacks. */
export const isUndefined = (reference: string, catalogue: Catalogue): boolean =>
  splitModelReference(reference).kind !== "handle" && !resolveModel(reference, catalogue);

/** The references that an unknown one may have meant: its name with another sigil, else near names. */
export function nearModels(reference: string, { presets, aliases, waterfalls, handles }: Catalogue): string[] {
  const named = (sigil: string, table: object): string[] => Object.keys(table).map((name) => sigil + name);
  const all = [...named("$", presets), ...named("@", aliases), ...named("~", waterfalls), ...handles.keys()];
  const { name } = splitModelReference(reference);
  const resigiled = all.filter((candidate) => splitModelReference(candidate).name === name);
  return resigiled.length > 0 ? resigiled : nearestNames(reference, all);
}
