import { isTable, type TomlTable, type TomlValue } from "../../schemas/toml.js";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import { itemOf } from "../diagnostics/report.js";
import { valueAt } from "../documents/check-shape.js";
import { parseToml } from "../documents/parse-toml.js";
import { keyWithin } from "../text/place.js";
import type { SourceFile } from "../text/source.js";
import { isSection, lineEnd, type Part, partsOf } from "../toml/extent.js";
import { locate } from "../toml/locate.js";
import { nodeAt, outlineOf } from "../toml/outline.js";
import { type DeclarationKind, writeDeclaration } from "./layout.js";

export const KINDS: readonly DeclarationKind[] = ["concept", "pipe"];

/** One concept or pipe of a fragment, as text that can stand anywhere in a bundle. */
export interface Piece {
  readonly kind: DeclarationKind;
  readonly code: string;
  readonly text: string;
  readonly value: TomlValue;
  readonly file: SourceFile;
}

export function refusal(message: string, hint: string, details: object = {}): Failure {
  return new Failure({ errorType: "ValidationError", domain: "input", message, hint, details: { ...details } });
}

export function parsed(file: SourceFile): TomlTable {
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

export const codesOf = (data: TomlTable, kind: DeclarationKind): string[] =>
  isTable(data[kind]) ? Object.keys(data[kind]) : [];

function partsAt(file: SourceFile, ...path: string[]): Part[] {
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
    const isVerbatim = owner.parts.every(isSection);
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
    value: valueAt(data, [kind, code]) as TomlValue,
    text: lines.filter(Boolean).join("\n\n").replaceAll("\r\n", "\n"),
  }));
}

export function allPieces(fragments: readonly SourceFile[]): Piece[] {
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
