import { isTable, type TomlValue } from "../../../schemas/toml.js";
import { argumentFailure } from "../../diagnostics/failure.js";
import { valueAt } from "../../documents/check-shape.js";
import { locate } from "../../toml/locate.js";
import type { FileEdit } from "../fixes/fix.js";
import { keyBefore, writeDeclaration } from "../layout.js";
import { toToml } from "../spec.js";
import type { Draft } from "./draft.js";
import { findTarget, isDeclared, type Target, type Wanted, writeTarget } from "./target.js";
import { valueFor, withValue } from "./values.js";

function checkNotAll({ path }: Target): void {
  if (isDeclared(path) && path.length === 1)
    throw argumentFailure(`'${path[0]}' stands for every ${path[0]} of a bundle.`, `Name one, as ${path[0]}.CODE.`);
}

function declarationEdit({ file, path }: Target, value: TomlValue): FileEdit {
  const [kind, code] = [path[0] === "pipe" ? "pipe" : "concept", String(path[1])] as const;
  return { op: "set", file, path: [kind, code], value, section: writeDeclaration(kind, code, value) };
}

export function setValue(draft: Draft, wanted: Wanted, given: unknown): FileEdit {
  const target = findTarget(draft, { ...wanted, mayBeNew: true });
  checkNotAll(target);
  const { file, path } = target;
  const value = valueFor(draft, target, given);
  const data = draft.dataOf(file);
  if (target.value === undefined && typeof path.at(-1) === "number") return { op: "insert", file, path, value };
  if (!isDeclared(path)) return { op: "set", file, path, value, after: keyBefore(data, path) };
  const declaration = valueAt(data, path.slice(0, 2));
  const staysShort = path.length === 2 && typeof value === "string" && typeof declaration === "string";
  if (!staysShort && (path.length === 2 || !isTable(declaration)))
    return declarationEdit(target, withValue(declaration, path.slice(2), value));
  return { op: "set", file, path, value, after: keyBefore(data, path) };
}

export function removeValue(draft: Draft, wanted: Wanted): FileEdit {
  const target = findTarget(draft, wanted);
  checkNotAll(target);
  return { op: "remove", file: target.file, path: target.path, withComments: true };
}

/** A target that is the list itself appends to it. */
export function insertItem(draft: Draft, wanted: Wanted, given: unknown): FileEdit {
  const found = findTarget(draft, { ...wanted, mayBeNew: true });
  const isItem = typeof found.path.at(-1) === "number";
  const isFirstItem =
    found.path.at(-1) === "0" && valueAt(draft.dataOf(found.file), found.path.slice(0, -1)) === undefined;
  const list = found.value ?? [];
  if (!isItem && !Array.isArray(list))
    throw argumentFailure(
      `${writeTarget(found.path)} is neither a list nor an item of one.`,
      "insert takes a target such as pipe.go.steps.1. set adds a key.",
    );
  const listPath = isFirstItem ? found.path.slice(0, -1) : found.path;
  const path = isItem ? found.path : [...listPath, Array.isArray(list) ? list.length : 0];
  return { op: "insert", file: found.file, path, value: valueFor(draft, { ...found, path }, given, true) };
}

export function replaceWords(draft: Draft, wanted: Wanted, words: { old: string; fresh: string }): FileEdit {
  const target = findTarget(draft, wanted);
  const { file, path, value } = target;
  const name = writeTarget(path);
  const details = { location: locate(target) };
  if (typeof value !== "string")
    throw argumentFailure(
      `${name} is not a string.`,
      "replace changes words in a string, such as a prompt. set changes any value.",
      details,
    );
  // A string's line breaks are line feeds, however its file ends its lines.
  const old = value.includes(words.old) ? words.old : words.old.replaceAll("\r\n", "\n");
  const start = old === "" ? -1 : value.indexOf(old);
  if (start < 0)
    throw argumentFailure(
      `${name} does not have the words '${old.slice(0, 200)}'.`,
      `They must match to the letter. It reads: ${value.slice(0, 400)}${value.length > 400 ? "…" : ""}`,
      details,
    );
  if (value.includes(old, start + 1))
    throw argumentFailure(
      `${name} has '${old.slice(0, 200)}' more than once.`,
      "Give old enough of the words around it to occur once.",
      details,
    );
  return {
    op: "rewrite",
    file,
    path,
    span: { start, end: start + old.length },
    text: toToml(words.fresh, path) as string,
  };
}
