import { posix } from "node:path";
import { MANIFEST_NAME } from "../../schemas/manifest.js";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { itemOf } from "../diagnostics/report.js";
import { readManifest } from "../documents/read-manifest.js";
import type { Manifest } from "../documents/sources.js";
import { listNames } from "../text/wording.js";
import { decode } from "../workspace/decode.js";
import { type EntryKind, type Folder, isTreePath, listingsOf } from "../workspace/folder.js";
import { listMembers } from "../workspace/membership.js";
import type { Files } from "./cache.js";
import { packageFailure } from "./failure.js";
import { cloneUrl, fetchTag, type GitSettings, listVersions, type Snapshot } from "./git.js";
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

/** Finds the package in a commit by its manifest's identity, and takes the files of its tree. */
function packageIn(snapshot: Snapshot, address: string, version: string): Fetched {
  const refusal = (problem: string) =>
    packageFailure(
      "PackageError",
      `${address} ${version} cannot be used: ${problem}`,
      "Its author must mend it. Depend on another version meanwhile.",
      { address },
    );
  const faults: Diagnostic[] = [];
  const report = (fault: Diagnostic): void => void (isError(fault) && faults.push(fault));
  const names = [...snapshot.files.keys()]
    .filter((name) => posix.basename(name) === MANIFEST_NAME)
    .sort((a, b) => a.length - b.length);
  const found = names.flatMap((name) => {
    const prefix = name.slice(0, -MANIFEST_NAME.length);
    const file = folderOf(snapshot, prefix).read(MANIFEST_NAME);
    const manifest = file && readManifest(file, report);
    return manifest ? [{ prefix, manifest }] : [];
  });
  const own = found.find(({ manifest: { identity } }) =>
    [identity.address, `${identity.address}/${identity.name}`].some(
      (one) => one.toLowerCase() === address.toLowerCase(),
    ),
  );
  const describe = (fault: Diagnostic): string => `${itemOf(fault).message} ${itemOf(fault).hint}`;
  if (!own) {
    const others =
      found.length > 0 ? ` It has ${listNames(found.map(({ manifest }) => manifest.identity.address))}.` : "";
    throw refusal(faults[0] ? describe(faults[0]) : `its repository has no METHODS.toml with that address.${others}`);
  }

  faults.length = 0;
  const members = listMembers(
    folderOf(snapshot, own.prefix),
    { exclude: own.manifest.identity.exclude, nestedPackages: false },
    report,
  );
  const odd = members.find((name) => !isTreePath(name));
  if (faults[0] || odd !== undefined) throw refusal(faults[0] ? describe(faults[0]) : `'${odd}' cannot name a file.`);
  const files = new Map(
    members.map((name) => [name.normalize("NFC"), snapshot.files.get(own.prefix + name) ?? Buffer.alloc(0)]),
  );
  return { address, version, commit: snapshot.commit, manifest: own.manifest, files };
}

/** The repositories that one action reads. It asks each question once. */
export class Remotes {
  private readonly tags = new Map<string, Map<string, string>>();
  private readonly packages = new Map<string, Fetched>();

  constructor(
    private readonly settings: GitSettings,
    private readonly progress?: (message: string) => void,
  ) {}

  private async tagsOf(address: string): Promise<Map<string, string>> {
    const url = cloneUrl(address);
    const tags = this.tags.get(url) ?? (await listVersions(url, this.settings));
    this.tags.set(url, tags);
    return tags;
  }

  /** Lowest first. */
  async versionsOf(address: string): Promise<string[]> {
    return ascending((await this.tagsOf(address)).keys());
  }

  async fetch(address: string, version: string): Promise<Fetched> {
    const known = this.packages.get(`${address} ${version}`);
    if (known) return known;
    const tag = (await this.tagsOf(address)).get(version);
    if (!tag)
      throw packageFailure(
        "PackageError",
        `${address} no longer has a tag for ${version}.`,
        "Call package with the action 'update'.",
        { address },
      );
    this.progress?.(`Fetching ${address} ${version}`);
    const fetched = packageIn(await fetchTag(cloneUrl(address), tag, this.settings), address, version);
    this.packages.set(`${address} ${version}`, fetched);
    return fetched;
  }
}
