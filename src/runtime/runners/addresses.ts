import { fileURLToPath } from "node:url";
import { isTable } from "../../schemas/toml.js";
import type { Json } from "../concepts/data.js";

export const STORAGE = "pipelex-storage://";

/** A copy of a value with each string in it changed. */
export function mapStrings(value: Json, change: (text: string) => string): Json {
  if (typeof value === "string") return change(value);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change));
  if (!isTable(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapStrings(item as Json, change)]));
}

function openable(publicUrl: unknown, sharesDisk: boolean): string | undefined {
  if (typeof publicUrl !== "string") return undefined;
  if (/^https?:\/\//i.test(publicUrl)) return publicUrl;
  try {
    return sharesDisk ? fileURLToPath(publicUrl) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Gives each stored file its `public_url` as `url`, since only its runner can open a storage address. `onStranded` is
 * told of each file that has no such address from here.
 */
export function withOpenUrls(value: Json, sharesDisk: boolean, onStranded: () => void): Json {
  if (Array.isArray(value)) return value.map((item) => withOpenUrls(item, sharesDisk, onStranded));
  if (!isTable(value)) return value;
  const fields = Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withOpenUrls(item as Json, sharesDisk, onStranded)]),
  );
  if (typeof fields.url !== "string" || !fields.url.startsWith(STORAGE)) return fields;
  const url = openable(fields.public_url, sharesDisk);
  if (url === undefined) onStranded();
  return { ...fields, url: url ?? fields.url };
}
