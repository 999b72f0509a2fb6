import { entries, type Fields, table } from "./building-blocks.js";
import { matching, versionSchema } from "./manifest.js";

/** The standard asks for all five keys. The reference writes no `fingerprint` and no `commit`. */
const lockedShape = {
  version: versionSchema,
  digest: matching("sha256: and 64 hex digits", (value) => /^sha256:[0-9a-f]{64}$/.test(value)),
  fingerprint: matching("64 hex digits", (value) => /^[0-9a-f]{64}$/.test(value)).optional(),
  source: matching("a URL that starts with https://", (value) => value.startsWith("https://")),
  commit: matching("40 hex digits", (value) => /^[0-9a-f]{40}$/.test(value)).optional(),
};

/** By package address. */
export const lockSchema = entries(table(lockedShape));

export type Locked = Fields<typeof lockedShape>;
/** An entry as we write it. */
export type FullyLocked = Locked & { readonly fingerprint: string; readonly commit: string };
export type Lock = ReadonlyMap<string, Locked>;
