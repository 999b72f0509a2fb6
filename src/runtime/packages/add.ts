import { type Dependency, fullNameOf, type PackageIdentity } from "../../schemas/manifest.js";
import { argumentFailure, Failure } from "../diagnostics/failure.js";
import { describeTags, Remotes } from "./fetch.js";
import type { GitSettings } from "./git.js";
import { nameFrom } from "./manifest-text.js";
import { meets } from "./versions.js";

interface Asked {
  readonly address?: string | undefined;
  readonly alias?: string | undefined;
  readonly version?: string | undefined;
  readonly force?: boolean | undefined;
}

const DEFAULT_VERSION = "0.1.0";
const ADVICE_TIMEOUT_MS = 8000;

/** A package that is not named after its repository may share it with others, so its address alone does not say which. */
const addressOf = (local: PackageIdentity): string =>
  nameFrom(local.address) === local.name ? local.address : fullNameOf(local);

/** What `add` records. What is not asked for comes from the `local` package, or from the entry that is there. */
export function wantedDependency(
  asked: Asked,
  local: PackageIdentity | undefined,
  present: ReadonlyMap<string, Dependency>,
): { alias: string; address: string; version: string } {
  const address = asked.address ?? (local && addressOf(local));
  if (address === undefined)
    throw argumentFailure(
      "add needs the dependency's address.",
      "Give address, as github.com/org/repo, and version, as ^1.0.0.",
    );
  const isFree = (alias: string): boolean => [undefined, address, local?.address].includes(present.get(alias)?.address);
  const usual = nameFrom(asked.address ?? local?.address ?? address);
  const alias = asked.alias ?? (local && !isFree(usual) ? local.name : usual);
  if (!isFree(alias) && !asked.force)
    throw argumentFailure(
      `The alias '${alias}' already stands for ${present.get(alias)?.address}.`,
      "Give another alias, or pass force.",
    );
  const version = asked.version ?? present.get(alias)?.version ?? (local ? `^${local.version}` : DEFAULT_VERSION);
  return { alias, address, version };
}

/** What to do if no tag meets a version. Undefined if one does, or if the repository does not answer soon. */
export async function adviceOnVersion(
  address: string,
  constraint: string,
  settings: GitSettings,
): Promise<{ versions: string[]; step: string } | undefined> {
  const remotes = new Remotes({ ...settings, timeout: ADVICE_TIMEOUT_MS });
  try {
    const versions = await remotes.versionsOf(address);
    if (versions.some((version) => meets(version, constraint))) return undefined;
    const latest = versions.at(-1);
    const remedy = latest ? `Call add again with one of them, as version "^${latest}".` : "Its author must tag one.";
    const offered = describeTags(versions, await remotes.tagsOf(address));
    return { versions: versions.slice(-20), step: `No tag of ${address} meets ${constraint}. ${offered} ${remedy}` };
  } catch (error) {
    // `add` works offline.
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
