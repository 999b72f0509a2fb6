import { join } from "node:path";
import { z } from "zod/v3";
import type { ModelType } from "../../schemas/deck.js";
import { isError } from "../diagnostics/diagnostic.js";
import { argumentFailure, Failure } from "../diagnostics/failure.js";
import { itemOf } from "../diagnostics/report.js";
import { parseToml } from "../documents/parse-toml.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Deck } from "./deck.js";
import { merged } from "./load-deck.js";

const FILES = ["test_profiles.toml", "test_profiles_override.toml"].map((name) => join(".pipelex-dev", name));

const names = z.array(z.string()).optional();
const profilesSchema = z.object({
  collections: z.record(z.record(z.array(z.string()))).default({}),
  profiles: z
    .record(
      z.object({
        description: z.string().optional(),
        include_all: z.boolean().optional(),
        backends: names,
        llm_models: names,
        img_gen_models: names,
        extract_models: names,
        search_models: names,
        judgment_models: names,
        doc_gen_models: names,
      }),
    )
    .default({}),
});

export interface ExpandedProfile {
  readonly name: string;
  readonly description: string | undefined;
  readonly pairs: { type: ModelType; model: string; backend: string }[];
  /** The entries that match no model of the deck on the profile's backends. */
  readonly unmatched: string[];
}

const profileFailure = (message: string, hint: string, details?: object): Failure =>
  new Failure({ errorType: "ModelProfileError", domain: "config", message, hint, details: { ...details } });

function readProfiles(workspace: Workspace): z.output<typeof profilesSchema> {
  const files = FILES.filter((path) => workspace.kindOf(path)).map((name) => ({ ...workspace.readText(name), name }));
  if (files.length === 0)
    throw profileFailure(`There is no ${FILES[0]} in ${workspace.base}.`, "Write one, with a [profiles.NAME] table.");
  const tables = files.map((file) =>
    parseToml(file, (fault) => {
      const { message, hint, location } = itemOf(fault);
      if (isError(fault)) throw profileFailure(`${file.name}: ${message}`, hint, { location });
    }),
  );
  const parsed = profilesSchema.safeParse(tables.reduce(merged, {}));
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw profileFailure(
    `The model profiles are wrong at ${issue?.path.join(".")}: ${issue?.message}.`,
    `Mend it in ${listNames(
      files.map(({ name }) => name),
      "or",
    )}.`,
  );
}

/** `*` is any text and `?` one character. Each star takes the earliest match, so no pattern makes it backtrack. */
function matchesGlob(name: string, pattern: string): boolean {
  const fitsAt = (part: string, at: number): boolean =>
    at >= 0 &&
    at + part.length <= name.length &&
    part.split("").every((mark, index) => mark === "?" || mark === name[at + index]);
  const [first = "", ...rest] = pattern.split("*");
  const last = rest.pop();
  if (!fitsAt(first, 0) || last === undefined) return fitsAt(first, 0) && first.length === name.length;
  let at = first.length;
  for (const part of rest) {
    while (at <= name.length && !fitsAt(part, at)) at++;
    at += part.length;
  }
  return at <= name.length - last.length && fitsAt(last, name.length - last.length);
}

/** The models and backends that a named profile stands for. */
export function expandProfile(
  name: string,
  types: readonly ModelType[],
  deck: Deck,
  workspace: Workspace,
): ExpandedProfile {
  const { collections, profiles } = readProfiles(workspace);
  const profile = new Map(Object.entries(profiles)).get(name);
  const near = nearestNames(name, Object.keys(profiles));
  if (!profile)
    throw argumentFailure(
      `There is no profile '${name.slice(0, 100)}'.`,
      `${near.length > 0 ? `Did you mean ${listNames(near, "or")}? ` : ""}The profiles are ${listNames(Object.keys(profiles))}.`,
    );

  const flatten = (entries: readonly string[], group: string, seen = new Set<string>()): string[] =>
    entries.flatMap((entry) => {
      const [, not = "", collection] = /^(!?)@(.*)$/s.exec(entry) ?? [];
      if (collection === undefined) return [entry];
      const members = new Map(Object.entries(collections[group] ?? {})).get(collection);
      if (!members)
        throw profileFailure(
          `Profile '${name}' names '@${collection}', which [collections.${group}] does not have.`,
          `It has ${listNames(Object.keys(collections[group] ?? {}))}.`,
        );
      return seen.size === seen.add(entry).size ? [] : flatten(members, group, seen).map((member) => not + member);
    });
  const selects = (entries: readonly string[], matches: (pattern: string) => boolean): boolean =>
    entries.some((entry) => !entry.startsWith("!") && matches(entry)) &&
    !entries.some((entry) => entry.startsWith("!") && matches(entry.slice(1)));
  const backends = profile.include_all ? ["*"] : flatten(profile.backends ?? ["*"], "backends");

  const result: ExpandedProfile = { name, description: profile.description, pairs: [], unmatched: [] };
  for (const type of types) {
    const entries = profile.include_all ? ["*"] : flatten(profile[`${type}_models`] ?? [], type);
    const offered = [...deck.of(type).handles].map(([model, handle]) => ({
      model,
      all: handle.backends,
      allowed: handle.backends.filter((backend) => selects(backends, (pattern) => matchesGlob(backend, pattern))),
    }));
    const matches = ({ model, all }: (typeof offered)[number], pattern: string): boolean =>
      matchesGlob(model, pattern) || (pattern.endsWith(":*") && all.includes(pattern.slice(0, -2)));
    for (const one of offered) {
      if (selects(entries, (pattern) => matches(one, pattern)))
        result.pairs.push(...one.allowed.map((backend) => ({ type, model: one.model, backend })));
    }
    result.unmatched.push(
      ...entries.filter(
        (entry) => !entry.startsWith("!") && !offered.some((one) => one.allowed.length > 0 && matches(one, entry)),
      ),
    );
  }
  return result;
}
