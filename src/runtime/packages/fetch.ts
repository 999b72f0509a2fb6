import { posix } from "node:path";
import { fullNameOf, isVersion, MANIFEST_NAME } from "../../schemas/manifest.js";
import { type Diagnostic, isError, type Report } from "../diagnostics/diagnostic.js";
import { itemOf } from "../diagnostics/report.js";
import { readManifest } from "../documents/read-manifest.js";
import type { Manifest } from "../documents/sources.js";
import { listNames } from "../text/wording.js";
import { decode } from "../workspace/decode.js";
import { type EntryKind, type Folder, isTreePath, listingsOf } from "../workspace/folder.js";
import { listMembers } from "../workspace/membership.js";
import { digestOf, type Files } from "./cache.js";
import { isNamed, isSameAddress } from "./copies.js";
import { packageFailure } from "./failure.js";
import { cloneUrl, fetchTag, type GitSettings, listTags, type Snapshot } from "./git.js";
import { ascending } from "./versions.js";

export interface Fetched {
  readonly address: string;
  readonly version: string;
  readonly commit: string;
  readonly manifest: Manifest;
  readonly files: Files;
}

function folderOf({ files, links }: Snapshot, prefix: string): Pick<Folder, "list" | "read"> {
  const listings = listingsOf([
    ...[...files.keys()].map((name): [string, EntryKind] => [name, "file"]),
    ...links.map((name): [string, EntryKind] => [name, "link"]),
  ]);
  return {
    list: (name) => listings.get((prefix + name).replace(/\/$/, "")) ?? new Map(),
    read(name) {
      const bytes = files.get(prefix + name);
      return bytes && { name, ...decode(bytes) };
    },
  };
}

interface Candidate {
  /** Its folder in the repository, with the final slash. */
  readonly prefix: string;
  readonly manifest: Manifest;
}

const describe = (fault: Diagnostic): string => `${itemOf(fault).message} ${itemOf(fault).hint}`;

function candidatesIn(snapshot: Snapshot, report: Report): Candidate[] {
  const names = [...snapshot.files.keys()].filter((name) => posix.basename(name) === MANIFEST_NAME);
  return names.flatMap((name) => {
    const prefix = name.slice(0, -MANIFEST_NAME.length);
    const file = folderOf(snapshot, prefix).read(MANIFEST_NAME);
    const manifest = file && readManifest(file, report);
    return manifest ? [{ prefix, manifest }] : [];
  });
}

/**
 * Distribution, Locating a Package Inside a Clone: the root package by its address, and any by `address/name`.
 * A bare address also serves for packages further down, which is clear where there is only one.
 */
function matching(candidates: readonly Candidate[], address: string): Candidate[] {
  const bare = candidates.filter(({ manifest }) => isSameAddress(manifest.identity.address, address));
  const exact = candidates.filter(
    (one) => isNamed(one.manifest.identity, address) || (one.prefix === "" && bare.includes(one)),
  );
  return exact.length > 0 ? exact : bare;
}

function filesOf(snapshot: Snapshot, { prefix, manifest }: Candidate, report: Report): Files {
  const membership = { exclude: manifest.identity.exclude, nestedPackages: false };
  const members = listMembers(folderOf(snapshot, prefix), membership, report);
  return new Map(members.map((name) => [name.normalize("NFC"), snapshot.files.get(prefix + name) ?? Buffer.alloc(0)]));
}

/** Finds the package in a commit by its manifest's identity. A lock's `digest` tells apart several that match. */
function packageIn(snapshot: Snapshot, address: string, version: string, digest: string | undefined): Fetched {
  const refusal = (problem: string, hint = "Its author must mend it. Depend on another version meanwhile.") =>
    packageFailure("PackageError", `${address} ${version} cannot be used: ${problem}`, hint, { address });
  const faults: Diagnostic[] = [];
  const report = (fault: Diagnostic): void => void (isError(fault) && faults.push(fault));
  const candidates = candidatesIn(snapshot, report);
  const matches = matching(candidates, address);
  const own =
    matches.length === 1 ? matches[0] : matches.find((one) => digestOf(filesOf(snapshot, one, () => {})) === digest);
  if (!own && matches.length === 0 && faults[0]) throw refusal(describe(faults[0]));
  if (!own && candidates.length === 0) throw refusal("its repository has no METHODS.toml.");
  if (!own) {
    const names = listNames(candidates.map(({ manifest }) => fullNameOf(manifest.identity)));
    const count = matches.length > 0 ? "several packages" : "no package";
    throw refusal(
      `its repository has ${count} with that address. It has ${names}.`,
      "Add the one that you mean, by address/name.",
    );
  }

  faults.length = 0;
  const files = filesOf(snapshot, own, report);
  const odd = [...files.keys()].find((name) => !isTreePath(name));
  if (faults[0] || odd !== undefined) throw refusal(faults[0] ? describe(faults[0]) : `'${odd}' cannot name a file.`);
  return { address, version, commit: snapshot.commit, manifest: own.manifest, files };
}

const MOST_TAGS = 20;
const versionIn = (tag: string): string => tag.replace(/^v/, "");

/** A sentence on what a repository offers. */
export function describeTags(versions: readonly string[], tags: readonly string[]): string {
  if (versions.length > 0) return `Its versions are ${versions.slice(-MOST_TAGS).join(", ")}.`;
  if (tags.length === 0) return "It has no tag.";
  return `None of its tags is a version such as v1.0.0: ${tags.slice(-MOST_TAGS).join(", ")}.`;
}

/** The repositories that one action reads. It asks each question once. */
export class Remotes {
  private readonly tags = new Map<string, string[]>();
  private readonly packages = new Map<string, Fetched>();

  constructor(
    private readonly settings: GitSettings,
    private readonly progress?: (message: string) => void,
  ) {}

  async tagsOf(address: string): Promise<string[]> {
    const url = cloneUrl(address);
    const tags = this.tags.get(url) ?? (await listTags(url, this.settings));
    this.tags.set(url, tags);
    return tags;
  }

  /** The tags that are versions, with or without a `v`, lowest first. */
  async versionsOf(address: string): Promise<string[]> {
    return ascending(new Set((await this.tagsOf(address)).map(versionIn).filter(isVersion)));
  }

  async fetch(address: string, version: string, digest?: string): Promise<Fetched> {
    const known = this.packages.get(`${address} ${version}`);
    if (known) return known;
    const tag = (await this.tagsOf(address)).findLast((one) => versionIn(one) === version);
    if (!tag)
      throw packageFailure(
        "PackageError",
        `${address} no longer has a tag for ${version}.`,
        "Call package with the action 'update'.",
        { address },
      );
    this.progress?.(`Fetching ${address} ${version}`);
    const fetched = packageIn(await fetchTag(cloneUrl(address), tag, this.settings), address, version, digest);
    this.packages.set(`${address} ${version}`, fetched);
    return fetched;
  }
}
