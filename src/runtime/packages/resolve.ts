import type { Manifest } from "../documents/sources.js";
import { packageFailure } from "./failure.js";
import { describeTags, type Fetched, type Remotes } from "./fetch.js";
import { meets } from "./versions.js";

interface Demand {
  readonly constraint: string;
  /** The packages that lead to it, the root first. */
  readonly chain: readonly string[];
}

const MOST_ROUNDS = 200;

/** What the root and the versions selected so far ask for, and the first cycle among them. */
function demandsOf(
  root: Manifest,
  selected: ReadonlyMap<string, Fetched>,
): { demands: Map<string, Demand[]>; cycle: string[] | undefined } {
  const demands = new Map<string, Demand[]>();
  const open = new Set([root.identity.address]);
  let cycle: string[] | undefined;
  const visit = ({ dependencies }: Manifest, chain: readonly string[]): void => {
    for (const { address, version: constraint, path } of dependencies.values()) {
      // Only the root's local paths are honoured.
      if (path !== undefined && chain.length === 1) continue;
      if (open.has(address)) {
        cycle ??= [...chain, address];
        continue;
      }
      const [isNew, chosen] = [!demands.has(address), selected.get(address)];
      demands.set(address, [...(demands.get(address) ?? []), { constraint, chain }]);
      if (!isNew || !chosen) continue;
      open.add(address);
      visit(chosen.manifest, [...chain, `${address} ${chosen.version}`]);
      open.delete(address);
    }
  };
  visit(root, [root.identity.address]);
  return { demands, cycle };
}

function conflict(address: string, demands: readonly Demand[], offered: string): Error {
  const chains = demands.map(({ chain, constraint }) => [...chain, `${address} ${constraint}`].join(" → "));
  return packageFailure(
    "DependencyConflictError",
    `No version of ${address} meets every constraint: ${chains.join("; ")}.`,
    `${offered} Change one of the constraints.`,
    { address, chains },
  );
}

/** Minimum version selection: for each package, the lowest version that meets every constraint on it. */
export async function resolveVersions(root: Manifest, remotes: Remotes): Promise<Map<string, Fetched>> {
  let selected = new Map<string, Fetched>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { demands, cycle } = demandsOf(root, selected);
    const next = new Map<string, Fetched>();
    let unmet: Error | undefined;
    for (const [address, wanted] of demands) {
      const versions = await remotes.versionsOf(address);
      const version = versions.find((one) => wanted.every(({ constraint }) => meets(one, constraint)));
      const chosen = version === undefined ? selected.get(address) : await remotes.fetch(address, version);
      if (version === undefined)
        unmet ??= conflict(address, wanted, describeTags(versions, await remotes.tagsOf(address)));
      if (chosen) next.set(address, chosen);
    }
    // A conflict or a cycle counts only once nothing moves: a version that is given up takes its demands along.
    if (next.size === selected.size && [...next].every(([address, chosen]) => selected.get(address) === chosen)) {
      if (unmet) throw unmet;
      if (!cycle) return selected;
      throw packageFailure(
        "DependencyCycleError",
        `Packages depend on each other: ${cycle.join(" → ")}.`,
        "Remove one of these dependencies.",
        { chains: [cycle.join(" → ")] },
      );
    }
    selected = next;
  }
  throw packageFailure(
    "DependencyConflictError",
    `The versions of ${[...selected.keys()].join(", ")} never settle: each choice undoes another.`,
    "Pin one of them in METHODS.toml.",
  );
}
