import { isTable } from "../../schemas/toml.js";
import type { MethodTree } from "../documents/sources.js";
import { sha256 } from "./cache.js";
import { crateOf } from "./crate.js";

/** RFC 8785: sorted keys, no white space, and no member without a value. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join(",")}]`;
  if (!isTable(value)) return JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${members.map(([key, item]) => `${JSON.stringify(key)}:${canonical(item)}`).join(",")}}`;
}

/** Library Crate Format, Fingerprint: the same after any change of layout, comments or spelling of references. */
export const fingerprintOf = (tree: MethodTree): string => sha256(canonical(crateOf(tree)));
