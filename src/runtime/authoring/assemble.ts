import { isTable, type TomlTable } from "../../schemas/toml.js";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { itemOf } from "../diagnostics/report.js";
import { valueAt } from "../documents/check-shape.js";
import { parseToml } from "../documents/parse-toml.js";
import { keyWithin } from "../text/place.js";
import type { SourceFile } from "../text/source.js";
import { applySplices, type Splice } from "../text/splice.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";
import { deletion, type Edit, lineEnd, partsOf, settle, splicesFor } from "../toml/edit.js";
import { locate } from "../toml/locate.js";
import { type Holder, type Member, nodeAt, outlineOf } from "../toml/outline.js";
import { type DeclarationKind, writeBundleHeader, writeDeclaration } from "./layout.js";

const KINDS: readonly DeclarationKind[] = ["concept", "pipe"];

/** One concept or pipe of a fragment, as text that can stand anywhere in a bundle. */
interface Piece {
  readonly kind: DeclarationKind;
  readonly code: string;
  readonly text: string;
  readonly file: SourceFile;
}

function refusal(message: string, hint: string, details: object = {}): Failure {
  return new Failure({ errorType: "ValidationError", domain: "input", message, hint, details: { ...details } });
}

function parsed(file: SourceFile): TomlTable {
  const faults: Diagnostic[] = [];
  const data = parseToml(file, (fault) => isError(fault) && faults.push(fault));
  const [item] = faults.map((fault) => itemOf(fault));
  if (data && !item) return data;
  throw refusal(`${file.name}: ${item?.message}`, item?.hint ?? "", {
    code: item?.code,
    location: item?.location,
    validation_errors: [item],
  });
}

const codesOf = (data: TomlTable, kind: DeclarationKind): string[] =>
  isTable(data[kind]) ? Object.keys(data[kind]) : [];
const isHeader = (part: Holder | Member): part is Holder => "kind" in part;

function partsAt(file: SourceFile, ...path: string[]): (Holder | Member)[] {
  const node = nodeAt(outlineOf(file), path);
  return node ? partsOf(node).sort((a, b) => a.start - b.start) : [];
}

/** Cuts a fragment at its declarations. Comments go with the declaration that follows them. */
function piecesOf(file: SourceFile): Piece[] {
  const data = parsed(file);
  const stray = Object.keys(data).find((key) => !KINDS.some((kind) => kind === key && isTable(data[key])));
  if (stray !== undefined || KINDS.every((kind) => codesOf(data, kind).length === 0)) {
    const location = locate(keyWithin({ file, path: [] }, stray ?? ""));
    const problem =
      stray === undefined ? "declares no concept and no pipe" : `has the top-level key '${stray.slice(0, 100)}'`;
    throw refusal(
      `${file.name} ${problem}.`,
      "A fragment holds only [concept.X] and [pipe.x] tables. The header's keys are arguments.",
      { location },
    );
  }
  const { text, comments } = outlineOf(file);
  const declared = KINDS.flatMap((kind) =>
    codesOf(data, kind).map((code) => ({ kind, code, file, parts: partsAt(file, kind, code), lines: [] as string[] })),
  );
  const spans = declared
    .flatMap((owner) => owner.parts.map((part) => ({ owner, part })))
    .sort((a, b) => a.part.start - b.part.start);
  let next = 0;
  for (const [index, { owner, part }] of spans.entries()) {
    const isVerbatim = owner.parts.every(isHeader);
    const end = index === spans.length - 1 ? text.length : lineEnd(text, part.end);
    const notes: string[] = [];
    for (let comment = comments[next]; comment && comment.start < end; comment = comments[++next]) {
      if (comment.start < part.start || !isVerbatim) notes.push(text.slice(comment.start, comment.end));
    }
    const isFirst = part === owner.parts[0];
    const body = isVerbatim
      ? text.slice(part.start, end)
      : isFirst
        ? writeDeclaration(owner.kind, owner.code, valueAt(data, [owner.kind, owner.code]) as TomlTable)
        : "";
    owner.lines.push([...notes, body.trimEnd()].join("\n"));
  }
  return declared.map(({ kind, code, lines }) => ({
    kind,
    code,
    file,
    text: lines.filter(Boolean).join("\n\n").replaceAll("\r\n", "\n"),
  }));
}

function allPieces(fragments: readonly SourceFile[]): Piece[] {
  const seen = new Map<string, Piece>();
  for (const piece of fragments.flatMap(piecesOf)) {
    const { kind, code, file } = piece;
    const earlier = seen.get(`${kind} ${code}`);
    const at = (where: SourceFile) => locate(keyWithin({ file: where, path: [] }, kind, code));
    if (earlier) {
      const details = { code: "method.name_conflict", location: at(file), other_location: at(earlier.file) };
      throw refusal(
        `The ${kind} '${code}' is defined twice, in ${earlier.file.name} and ${file.name}.`,
        "Remove or rename one of them.",
        details,
      );
    }
    seen.set(`${kind} ${code}`, piece);
  }
  return [...seen.values()];
}

export function assembleBundle(header: TomlTable, fragments: readonly SourceFile[]): string {
  const pieces = allPieces(fragments);
  const texts = KINDS.flatMap((kind) => pieces.filter((piece) => piece.kind === kind).map(({ text }) => `${text}\n`));
  return [writeBundleHeader(header), ...texts].join("\n");
}

/** Takes a header's lines out, with the blank line that set them apart. */
function sectionDeletion(text: string, { start, end }: Holder): Splice {
  const cut = deletion(text, { start, end: lineEnd(text, end) });
  const blank = /^\r?\n/.exec(text.slice(cut.end, cut.end + 2))?.[0] ?? "";
  return { ...cut, end: cut.end + blank.length };
}

/** Adds, replaces and removes declarations in a bundle, and leaves every other byte alone. */
export function mergeBundle(
  file: SourceFile,
  header: TomlTable,
  fragments: readonly SourceFile[],
  removals: readonly string[],
): string {
  const [data, { text }] = [parsed(file), file];
  const pieces = allPieces(fragments);
  const edits: Edit[] = Object.entries(header)
    .filter(([key, value]) => data[key] !== value)
    .map(([key, value]) => ({ op: "set", path: [key], value }));
  const splices: Splice[] = [];
  const drop = (kind: DeclarationKind, code: string, replacement?: string): boolean => {
    const parts = partsAt(file, kind, code);
    const sections = parts.every(isHeader) ? parts : [];
    const [first] = replacement === undefined ? [] : sections;
    if (sections.length < parts.length) edits.push({ op: "remove", path: [kind, code] });
    for (const section of sections) {
      splices.push(
        section === first
          ? { start: first.start, end: lineEnd(text, first.end), text: replacement ?? "" }
          : sectionDeletion(text, section),
      );
    }
    return first !== undefined;
  };

  for (const name of new Set(removals)) {
    const code = name.replace(/^(?:concept|pipe)\./, "");
    const kind = KINDS.find((one) => codesOf(data, one).includes(code));
    const codes = KINDS.flatMap((one) => codesOf(data, one));
    const near = nearestNames(code, codes);
    if (!kind)
      throw refusal(
        `${file.name} has no '${code.slice(0, 100)}' to remove.`,
        near.length > 0 ? `Did you mean ${listNames(near, "or")}?` : `It has ${listNames(codes)}.`,
      );
    if (!pieces.some((piece) => piece.code === code)) drop(kind, code);
  }
  const lastConcept = partsAt(file, "concept").findLast(isHeader);
  const isKept =
    lastConcept &&
    !removals.includes(String(lastConcept.path[1])) &&
    !pieces.some(({ code }) => code === lastConcept.path[1]);
  for (const { kind, code, text: fresh } of pieces) {
    if (drop(kind, code, fresh)) continue;
    const at = kind === "concept" && isKept ? lineEnd(text, lastConcept.end) : text.length;
    const isAtEnd = at === text.length;
    splices.push({
      start: at,
      end: at,
      text: `${isAtEnd && text.endsWith("\n") ? "" : "\n"}\n${fresh}${isAtEnd ? "\n" : ""}`,
    });
  }
  const merged = applySplices(text, settle(text, [...splicesFor(outlineOf(file), edits), ...splices]));
  parsed({ name: `${file.name}, once merged`, text: merged });
  return merged;
}
