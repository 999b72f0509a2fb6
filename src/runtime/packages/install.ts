import { join } from "node:path";
import type { FullyLocked, Lock } from "../../schemas/lock.js";
import { LOCK_NAME } from "../../schemas/manifest.js";
import { editedFile } from "../authoring/edited-sources.js";
import { readManifest } from "../documents/read-manifest.js";
import type { Manifest } from "../documents/sources.js";
import type { SourceFile } from "../text/source.js";
import type { Edit } from "../toml/edit.js";
import { readTree } from "../workspace/tree.js";
import type { Workspace } from "../workspace/workspace.js";
import { digestOf, PackageCache } from "./cache.js";
import { packageFailure } from "./failure.js";
import type { Remotes } from "./fetch.js";
import { dependencyFinder } from "./find-dependency.js";
import { fingerprintOf } from "./fingerprint.js";
import { cloneUrl } from "./git.js";
import { writeLock } from "./lock-file.js";
import { resolveVersions } from "./resolve.js";
import { meets } from "./versions.js";

export interface Change {
  readonly address: string;
  readonly change: "added" | "removed" | "updated";
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

/** Resolves a manifest afresh, caches what it selects, and writes the lock. `before` is the manifest on the disk. */
export async function lockPackage(
  root: string,
  manifest: Manifest,
  before: SourceFile,
  remotes: Remotes,
  workspace: Workspace,
): Promise<Lock> {
  const selected = [...(await resolveVersions(manifest, remotes)).values()];
  const cache = new PackageCache(workspace.home);
  for (const { address, version, files } of selected) cache.store(address, version, files);
  const pins = new Map(selected.map(({ address, version, files }) => [address, { version, digest: digestOf(files) }]));
  const find = dependencyFinder(workspace, pins);
  const lock = new Map(
    selected.map(({ address, version, files, commit }): [string, FullyLocked] => {
      const folder = cache.open(address, version);
      if (!folder)
        throw packageFailure(
          "PackageCacheError",
          `${address} ${version} vanished from the cache.`,
          "Try again.",
          {},
          "runtime",
        );
      return [
        address,
        {
          version,
          digest: digestOf(files),
          fingerprint: fingerprintOf(readTree(folder, find)),
          source: cloneUrl(address),
          commit,
        },
      ];
    }),
  );
  const raised =
    manifest.file.text === before.text
      ? []
      : [{ path: before.path ?? "", content: manifest.file.text, replaces: before }];
  workspace.write([{ path: join(root, LOCK_NAME), content: writeLock(lock), replaces: true }, ...raised]);
  return lock;
}

/** Fetches what the cache lacks, and verifies every digest. */
export async function installLocked(
  lock: Lock,
  remotes: Remotes,
  workspace: Workspace,
): Promise<{ address: string; version: string; path: string; fetched: boolean }[]> {
  const cache = new PackageCache(workspace.home);
  const installed = [];
  for (const [address, { version, digest }] of lock) {
    const fetched = !cache.open(address, version);
    const files = fetched ? (await remotes.fetch(address, version, digest)).files : undefined;
    if (files && digestOf(files) !== digest) {
      const hint =
        "Its tag was moved, or the lock was edited. If you trust the new content, call package with the action 'update'.";
      throw packageFailure(
        "IntegrityError",
        `${address} ${version}, as fetched, does not have the digest in methods.lock.`,
        hint,
        { address },
      );
    }
    if (files) cache.store(address, version, files);
    cache.verify(address, version, digest);
    installed.push({ address, version, path: cache.pathOf(address, version), fetched });
  }
  return installed;
}

/** The manifest with each remote dependency's floor raised to the latest version that its constraint allows. */
export async function withLatestFloors(manifest: Manifest, remotes: Remotes): Promise<Manifest> {
  const edits: Edit[] = [];
  for (const [alias, { address, version: constraint, path }] of manifest.dependencies) {
    const latest =
      path === undefined
        ? (await remotes.versionsOf(address)).findLast((version) => meets(version, constraint))
        : undefined;
    if (latest === undefined || /^(?:==)?\d+\.\d+\.\d+/.test(constraint)) continue;
    const bounds = constraint
      .split(",")
      .map((part) => part.trim())
      .filter((part) => !part.startsWith(">"));
    const raised = /^[\^~][^,]*$/.test(constraint)
      ? constraint.charAt(0) + latest
      : [`>=${latest}`, ...bounds].join(", ");
    edits.push({ op: "set", path: ["dependencies", alias, "version"], value: raised });
  }
  return readManifest(editedFile(manifest.file, edits), () => {}) ?? manifest;
}

export function changesBetween(before: Lock, after: Lock): Change[] {
  return [...new Set([...before.keys(), ...after.keys()])].sort().flatMap((address): Change[] => {
    const [old, fresh] = [before.get(address), after.get(address)];
    if (old?.digest === fresh?.digest && old?.version === fresh?.version) return [];
    return [
      { address, change: !old ? "added" : fresh ? "updated" : "removed", from: old?.version, to: fresh?.version },
    ];
  });
}
