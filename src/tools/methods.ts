import { z } from "zod/v3";
import type { Concept } from "../runtime/concepts/concept.js";
import { argumentFailure } from "../runtime/diagnostics/failure.js";
import { accepting, Catalogue, type Entry, producing } from "../runtime/discovery/catalogue.js";
import { describeConcept, describeMethod, describePipe } from "../runtime/discovery/describe.js";
import { type Found, remembered } from "../runtime/discovery/found.js";
import { scanCache, scanProject } from "../runtime/discovery/scan.js";
import type { Skipped } from "../runtime/discovery/walk.js";
import type { Pipe } from "../runtime/library/model.js";
import { loadDeck } from "../runtime/models/load-deck.js";
import { listNames } from "../runtime/text/wording.js";
import { locationSchema } from "../schemas/results.js";
import { defineTool } from "./tool.js";

const PAGE = 20;
const USES_PAGE = 100;
const rows = z.array(z.record(z.unknown())).optional();

function named(methods: readonly Found[], name: string): Found[] {
  const namesOf = (found: Found): string[] => {
    const { path, name: own, address } = describeMethod(found);
    return [address, own, path].filter((one) => one !== undefined);
  };
  const matches = methods.filter((found) => namesOf(found).includes(name));
  if (matches.length > 0) return matches;
  throw argumentFailure(
    `There is no package or method '${name.slice(0, 200)}' here.`,
    `There are ${listNames(methods.map((found) => namesOf(found)[0] ?? ""))}. Pass cache for installed packages.`,
  );
}

export const methodsTool = defineTool({
  name: "methods",
  description:
    "Find what exists, or where a name is used. Alone, it lists the project's methods. With both accepts and produces, it writes the PipeSequence from one concept to the other.",
  input: {
    path: z.string().optional().describe("The folder to look in; default the base"),
    cache: z.boolean().optional().describe("Look in the installed packages instead"),
    query: z.string().optional().describe("Words in a name or description"),
    accepts: z.string().optional().describe("A concept that pipes take"),
    produces: z.string().optional().describe("A concept that pipes give"),
    max_depth: z.number().int().min(1).max(8).optional().describe("The most pipes in a chain; default 3"),
    inspect: z.string().optional().describe("A package's address or name"),
    check: z.array(z.string()).optional().describe("Two pipes: does the first feed the second?"),
    uses: z.string().optional().describe("A target as edit takes it: list its uses"),
    domain: z.string().optional().describe("Only this domain"),
    kind: z.enum(["pipe", "concept"]).optional().describe("Only these"),
    limit: z.number().int().min(1).optional().describe(`Rows a list; default ${PAGE}`),
    offset: z.number().int().min(0).optional(),
  },
  output: {
    total_methods: z.number(),
    methods: rows,
    pipes: rows,
    concepts: rows,
    chains: z
      .array(
        z.object({
          pipes: z.array(z.string()),
          toml: z.string(),
          bundle: z.string(),
          library_dirs: z.array(z.string()),
          dependencies: z.record(z.string()).optional(),
        }),
      )
      .optional(),
    check: z.object({ compatible: z.boolean(), inputs: z.array(z.string()), reason: z.string() }).optional(),
    uses: z.array(locationSchema.extend({ kind: z.string() })).optional(),
    skipped: z.array(z.object({ path: z.string(), reason: z.string() })).optional(),
    omitted: z.record(z.number()).optional().describe("By list, how many rows are left; pass offset for them"),
    next_offset: z.number().optional(),
  },
  effects: { writes: false, destructive: false, openWorld: false },
  async handler(
    {
      path = ".",
      cache,
      query,
      accepts,
      produces,
      max_depth: depth = 3,
      inspect,
      check,
      uses,
      domain,
      kind,
      limit = uses === undefined ? PAGE : USES_PAGE,
      offset = 0,
    },
    { workspace },
  ) {
    const scope = { workspace, deck: loadDeck(workspace) };
    const skipped: Skipped[] = [];
    const all =
      uses !== undefined ? [] : cache ? scanCache(scope) : scanProject(path, scope, (one) => skipped.push(one));
    const omitted: Record<string, number> = {};
    const page = <Item, Row>(name: string, items: readonly Item[], describe: (item: Item) => Row): Row[] => {
      if (items.length > offset + limit) omitted[name] = items.length - offset - limit;
      return items.slice(offset, offset + limit).map(describe);
    };
    const done = <Lists>(lists: Lists) => ({
      total_methods: all.length,
      ...lists,
      skipped: skipped.length > 0 ? skipped.slice(0, PAGE) : undefined,
      ...(Object.keys(omitted).length > 0 ? { omitted, next_offset: offset + limit } : {}),
    });
    if (uses !== undefined) {
      const { findUses } = await import("../runtime/authoring/edit/uses.js");
      const places = page("uses", findUses(workspace.loadMethod({ path }), uses), (use) => use);
      return done({ total_methods: 1, uses: places });
    }
    if ([query, accepts, produces, inspect, check, domain, kind].every((given) => given === undefined))
      return done({ methods: page("methods", all, describeMethod) });

    const kept = all.map(remembered);
    const methods = inspect === undefined ? kept : named(kept, inspect);
    const catalogue = new Catalogue(methods);
    const { checkLink, findChains } = await import("../runtime/discovery/chains.js");
    if (check) {
      const [first, second, ...more] = check
        .flatMap((names) => names.split(","))
        .map((name) => catalogue.pipe(name.trim()));
      if (!first || !second || more.length > 0)
        throw argumentFailure("check takes two pipes.", "Give each as code, domain.code or address::code.");
      return done({ check: checkLink(first, second) });
    }
    const words = query?.toLowerCase().split(/\s+/) ?? [];
    const mentions = (...texts: (string | undefined)[]): boolean =>
      words.every((word) => texts.some((text) => text?.toLowerCase().includes(word)));
    const isWanted = ({ item }: Entry<Pipe | Concept>): boolean =>
      (domain === undefined || item.domain === domain) &&
      mentions(item.ref, "blueprint" in item ? item.blueprint.description : item.description);
    const [from, to] = [accepts, produces].map((name) => (name === undefined ? undefined : catalogue.lineages(name)));
    const candidates = catalogue.pipes.filter(isWanted);
    const taking = from ? accepting(candidates, from) : candidates;
    const pipes = kind === "concept" ? undefined : page("pipes", to ? producing(taking, to) : taking, describePipe);
    if (from || to) return done({ pipes, chains: from && to && findChains(candidates, from, to, depth, scope) });

    const matching = methods
      .map(describeMethod)
      .filter(({ name, description, address }) => mentions(name, description, address));
    return done({
      methods: kind || domain ? undefined : page("methods", matching, (row) => row),
      pipes,
      concepts: kind === "pipe" ? undefined : page("concepts", catalogue.concepts.filter(isWanted), describeConcept),
    });
  },
});
