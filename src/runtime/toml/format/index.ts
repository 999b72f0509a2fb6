import { parse, TomlError } from "smol-toml";
import { LIMITS } from "../../limits.js";
import type { SourceFile } from "../../text/source.js";
import { outlineOf } from "../outline.js";
import { Layout } from "./layout.js";

/** The file as `plxt fmt` writes it with its stock settings, which line up `=` in bundles alone. It must parse. */
export function formatToml(file: SourceFile): string {
  return new Layout(outlineOf(file), !file.name.endsWith(".toml")).document();
}

function parses(text: string): boolean {
  try {
    parse(text, { integersAsBigInt: true, maxDepth: LIMITS.nesting });
    return true;
  } catch (error) {
    if (error instanceof TomlError) return false;
    throw error;
  }
}

/** The file's new text, formatted if its old text was. Either may be any text: what does not parse is never formatted. */
export function keepFormatted(before: SourceFile, after: string): string {
  const wasFormatted = before.text !== after && parses(before.text) && formatToml(before) === before.text;
  return wasFormatted && parses(after) ? formatToml({ name: before.name, text: after }) : after;
}
