import { entries, type Fields, table } from "./building-blocks.js";
import { matching, versionSchema } from "./manifest.js";

const lockedShape = {
  version: versionSchema,
  digest: matching("sha256: and 64 hex digits", (value) => /^sha256:[0-9a-f]{64}$/.test(value)),
  fingerprint: matching("64 hex digits", (value) => /^[0-9a-f]{64}$/.test(value)),
  source: matching("a URL from https:// to .git", (value) => value.startsWith("https://") && value.endsWith(".git")),
  commit: matching("40 hex digits", (value) => /^[0-9a-f]{40}$/.test(value)),
};

/** By package address. */
export const lockSchema = entries(table(lockedShape));

export type Locked = Fields<typeof lockedShape>;
export type Lock = ReadonlyMap<string, Locked>;
