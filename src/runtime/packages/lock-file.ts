import { type FullyLocked, type Lock, lockSchema } from "../../schemas/lock.js";
import { isAddress } from "../../schemas/manifest.js";
import { isTable } from "../../schemas/toml.js";
import { oldLock, staleLock } from "../diagnostics/catalogue/files.js";
import { PACKAGE_SHAPE } from "../diagnostics/catalogue/shape.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { checkShape } from "../documents/check-shape.js";
import { parseToml } from "../documents/parse-toml.js";
import type { Manifest } from "../documents/sources.js";
import { keyWithin } from "../text/place.js";
import type { SourceFile } from "../text/source.js";
import { writeSection } from "../toml/write.js";
import { meets } from "./versions.js";

// Standard 9.1.3, "Validation Rules": stage 8, "Lock File Validation".

/** Undefined once its faults are reported. */
export function readLock(file: SourceFile, report: Report): Lock | undefined {
  const [data, place, owner] = [parseToml(file, report), { file, path: [] }, "The lock file"];
  if (!data) return undefined;
  const [old] = Object.entries(data).find(([, entry]) => isTable(entry) && "hash" in entry) ?? [];
  const stray = Object.keys(data).find((address) => !isAddress(address));
  if (old !== undefined) report(oldLock.at(keyWithin(place, old, "hash"), {}));
  else if (stray !== undefined)
    report(
      PACKAGE_SHAPE.wrongValue.at(keyWithin(place, stray), {
        owner,
        key: "a table's name",
        found: `"${stray}"`,
        expected: "a package's address",
      }),
    );
  else return checkShape(lockSchema, data, { owner, place, report, kinds: PACKAGE_SHAPE });
  return undefined;
}

export function checkLockCovers(lock: Lock, { file, dependencies }: Manifest, report: Report): void {
  for (const [alias, { address, version: constraint, path }] of dependencies) {
    const locked = lock.get(address)?.version;
    if (path === undefined && !(locked && meets(locked, constraint)))
      report(staleLock.at({ file, path: ["dependencies", alias] }, { address, constraint }));
  }
}

/** Sorted by address, so that the same resolution gives the same bytes. */
export function writeLock(lock: ReadonlyMap<string, FullyLocked>): string {
  const entries = [...lock].sort(([a], [b]) => (a < b ? -1 : 1));
  return entries
    .map(([address, { version, digest, fingerprint, source, commit }]) =>
      writeSection([address], { version, digest, fingerprint, source, commit }, () => false),
    )
    .join("\n");
}
