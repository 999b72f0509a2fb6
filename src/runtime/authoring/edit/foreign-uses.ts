import type { MethodSources } from "../../documents/sources.js";
import type { Place } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";
import type { Named } from "./named.js";

export interface ForeignUse {
  readonly kind: "python" | "other_file";
  readonly place: Place;
}

const escaped = (text: string): string =>
  text.replace(/[^\p{L}\p{N}_]/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
const word = (text: string): string => `(?<![\\p{L}\\p{N}_])${escaped(text)}(?![\\p{L}\\p{N}_])`;

/** How Python would have the name: a value or a pipe in quotes, a concept as a class, and a field as an attribute too. */
function inPython({ of, text }: Named): string {
  if (of === "concept") return `(?<![\\p{L}\\p{N}])${escaped(text)}(?![\\p{L}\\p{N}_])`;
  if (of === "domain") return `(?<=["'])${escaped(text)}(?=\\.)|(?<![\\p{L}\\p{N}_])${escaped(text)}(?=__)`;
  const quoted = `(?<=["'](?:[\\w.]{1,200}\\.)?)${escaped(text)}(?=["'.])`;
  return of === "field" ? `${quoted}|(?<=\\.)${word(text)}|${word(text)}(?= ?[=:](?!=))` : quoted;
}

function linesWith(file: SourceFile, pattern: RegExp, kind: ForeignUse["kind"], most?: number): ForeignUse[] {
  return file.text.split("\n", most).flatMap((text, index) => {
    const at = text.search(pattern);
    return at < 0 ? [] : [{ kind, place: { file, path: [], position: { line: index + 1, column: at + 1 } } }];
  });
}

/** A title may stand above a spreadsheet's header. */
const HEADER_LINES = 5;

/** The lines that seem to have a name in files that are read only as text: Python, documents' templates, spreadsheets, and bundles outside the call. */
export function foreignUses({ tree, siblings }: MethodSources, named: Named): ForeignUse[] {
  const anywhere = new RegExp(word(named.text), "u");
  const search = (suffix: RegExp, pattern: RegExp, kind: ForeignUse["kind"], most?: number): ForeignUse[] =>
    [...tree.names]
      .filter((name) => suffix.test(name))
      .flatMap((name) => tree.read(name) ?? [])
      .flatMap((file) => linesWith(file, pattern, kind, most));
  const { of } = named;
  const inTemplate = new RegExp(`(?<=(?:\\{[{%][^}]{0,200}|[$@][\\w.?]{0,200}))${word(named.text)}`, "u");
  const isDeclared = of !== "field" && of !== "value";
  return [
    ...search(/\.py$/, new RegExp(inPython(named), "u"), "python"),
    ...(isDeclared ? [] : search(/\.html?$/i, inTemplate, "other_file")),
    ...(of === "field" ? search(/\.[ct]sv$/i, new RegExp(anywhere, "iu"), "other_file", HEADER_LINES) : []),
    ...(isDeclared ? (siblings?.() ?? []) : []).flatMap((file) => linesWith(file, anywhere, "other_file")),
  ];
}
