import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isVersion } from "../../schemas/manifest.js";
import { listNames } from "../text/wording.js";
import { isInside, kindAt, readBytesAt, realPath } from "../workspace/disk.js";
import { onDisk } from "../workspace/failures.js";
import { diskFolder, type Folder } from "../workspace/folder.js";
import { writeAll } from "../workspace/write.js";
import { packageFailure } from "./failure.js";
import { ascending } from "./versions.js";

/** A package's files, by tree path. */
export type Files = ReadonlyMap<string, Uint8Array>;

/** Every command loads this file and few hash anything, so node:crypto is loaded on use. */
export const sha256 = (data: string | Uint8Array): string =>
  process.getBuiltinModule("node:crypto").createHash("sha256").update(data).digest("hex");

/** One `sha256sum` line a file, sorted by the bytes of its path. */
function listingOf(files: Files): string {
  const sorted = [...files].sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  return sorted.map(([name, bytes]) => `${sha256(bytes)}  ${name}\n`).join("");
}

export const digestOf = (files: Files): string => `sha256:${sha256(listingOf(files))}`;

/** A link counts as a file that no package has, and is never followed. */
function filesIn(folder: string, prefix = ""): [string, Uint8Array][] {
  return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry): [string, Uint8Array][] => {
    const name = prefix + entry.name;
    if (entry.isDirectory()) return filesIn(folder, `${name}/`);
    return [
      [name.normalize("NFC"), entry.isFile() ? readBytesAt(join(folder, name)) : Buffer.from(crypto.randomUUID())],
    ];
  });
}

/** `~/.mthds/packages/ADDRESS/VERSION/`, with each entry's listing beside it as `.VERSION.sha256`. */
export class PackageCache {
  readonly root: string;

  constructor(home: string) {
    this.root = realPath(join(home, ".mthds", "packages"));
  }

  private inside(path: string): string {
    const real = onDisk(path, "read", () => realPath(path));
    if (isInside(this.root, real)) return real;
    throw packageFailure(
      "PackageCacheError",
      `'${path}' leads out of the package cache.`,
      "Remove the symbolic link.",
      {},
      "config",
    );
  }

  pathOf(address: string, version: string): string {
    return this.inside(join(this.root, address, version));
  }

  open(address: string, version: string): Folder | undefined {
    const path = this.pathOf(address, version);
    return kindAt(path) === "folder" ? diskFolder(path, (inner) => this.inside(inner)) : undefined;
  }

  versionsOf(address: string): string[] {
    const path = this.inside(join(this.root, address));
    return kindAt(path) === "folder" ? ascending(readdirSync(path).filter(isVersion)) : [];
  }

  /** Every address that has a version here. */
  addresses(under = ""): string[] {
    const path = join(this.root, under);
    const names =
      kindAt(path) === "folder"
        ? readdirSync(path, { withFileTypes: true })
            .filter((entry) => entry.isDirectory() && !entry.name.startsWith("."))
            .map(({ name }) => name)
        : [];
    const deeper = names
      .filter((name) => !isVersion(name))
      .sort()
      .flatMap((name) => this.addresses(under ? `${under}/${name}` : name));
    return names.some(isVersion) ? [under, ...deeper] : deeper;
  }

  /** Fails, naming the files that differ, unless the entry has the digest. */
  verify(address: string, version: string, digest: string): void {
    const path = this.pathOf(address, version);
    const listing = listingOf(new Map(onDisk(path, "read", () => filesIn(path))));
    if (`sha256:${sha256(listing)}` === digest) return;
    const recordPath = join(dirname(path), `.${version}.sha256`);
    const record = kindAt(recordPath) === "file" ? readBytesAt(recordPath).toString() : "";
    const [was, is] = [new Set(record.split("\n")), new Set(listing.split("\n"))];
    const lines =
      `sha256:${sha256(record)}` === digest ? [...was, ...is].filter((line) => was.has(line) !== is.has(line)) : [];
    const changed = [...new Set(lines.map((line) => line.slice(66)))];
    throw packageFailure(
      "IntegrityError",
      `The cached ${address} ${version} does not have the digest in methods.lock${changed.length > 0 ? `: ${listNames(changed)} changed` : ""}.`,
      `Delete ${path}, and call package with the action 'install'.`,
      { address, changed_files: changed.slice(0, 20) },
      "config",
    );
  }

  /** Puts a package in its place with one rename, so that a reader sees all of it or none. */
  store(address: string, version: string, files: Files): void {
    const path = this.pathOf(address, version);
    const [staged, retired] = [".new", ".old"].map((ending) =>
      join(dirname(path), `.${crypto.randomUUID()}${ending}`),
    ) as [string, string];
    const isThere = (): boolean => kindAt(path) === "folder" && digestOf(new Map(filesIn(path))) === digestOf(files);
    onDisk(path, "written", () => {
      if (isThere()) return;
      try {
        for (const [name, bytes] of files) {
          mkdirSync(dirname(join(staged, name)), { recursive: true });
          writeFileSync(join(staged, name), bytes, { flag: "wx" });
        }
        writeAll([{ path: join(dirname(path), `.${version}.sha256`), content: listingOf(files), replaces: true }]);
        if (isThere()) return;
        if (kindAt(path)) renameSync(path, retired);
        renameSync(staged, path);
      } catch (error) {
        // Another install may have got there first.
        if (!isThere()) throw error;
      } finally {
        for (const folder of [staged, retired]) rmSync(folder, { recursive: true, force: true });
      }
    });
  }
}
