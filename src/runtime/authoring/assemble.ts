import { isPipeType, PIPE_SHAPES } from "../../schemas/pipe.js";
import { isTable, type TomlTable, type TomlValue } from "../../schemas/toml.js";
import { valueAt } from "../documents/check-shape.js";
import type { SourceFile } from "../text/source.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";
import type { Edit } from "../toml/edit.js";
import { sectionsOf, startWithComments } from "../toml/extent.js";
import { formatToml, keepFormatted } from "../toml/format/index.js";
import { nodeAt, outlineOf } from "../toml/outline.js";
import { editedFile } from "./edited-sources.js";
import { allPieces, codesOf, KINDS, type Piece, parsed, refusal } from "./fragments.js";
import { type DeclarationKind, writeBundleHeader } from "./layout.js";

export function assembleBundle(header: TomlTable, fragments: readonly SourceFile[]): string {
  const pieces = allPieces(fragments);
  const texts = KINDS.flatMap((kind) => pieces.filter((piece) => piece.kind === kind).map(({ text }) => `${text}\n`));
  return formatToml({ name: "bundle.mthds", text: [writeBundleHeader(header), ...texts].join("\n") });
}

/** Keys that hold what a declaration does or is. A whole one may trade one for another, but does not drop them all. */
const SUBSTANCE = { concept: ["structure", "refines"], pipe: ["prompt", "template", "construct", "steps", "branches"] };

function requiredKeys(kind: DeclarationKind, { type }: TomlTable): string[] {
  if (kind === "concept") return ["description"];
  const shape = isPipeType(type) ? Object.entries(PIPE_SHAPES[type]) : [];
  return ["type", "description", "output", ...shape.filter(([, key]) => !key.isOptional()).map(([name]) => name)];
}

/** Whether a piece lacks what a whole replacement of `old` would have. */
function isPartOf(old: TomlTable, { kind, value }: Piece): boolean {
  const fresh: TomlTable = isTable(value) ? value : { description: value };
  const isIn = (table: TomlTable) => (key: string) => Object.hasOwn(table, key);
  const losesSubstance = SUBSTANCE[kind].some(isIn(old)) && !SUBSTANCE[kind].some(isIn(fresh));
  return !requiredKeys(kind, fresh).filter(isIn(old)).every(isIn(fresh)) || (losesSubstance && fresh.type === old.type);
}

function checkWhole(piece: Piece, existing: TomlValue | undefined): void {
  if (existing === undefined) return;
  const { kind, code, file, value } = piece;
  const old = isTable(existing) ? existing : { description: existing };
  if (!isPartOf(old, piece)) return;
  const lost = Object.keys(old).filter((key) => (isTable(value) ? !Object.hasOwn(value, key) : key !== "description"));
  throw refusal(
    `${file.name} holds only part of the ${kind} '${code}'. merge replaces all of it, and would wipe ${listNames(lost)}.`,
    `To change one key, call edit with op set and target ${kind}.${code}.KEY. Or give the whole ${kind}. To replace it with just this, also name it in remove.`,
    { [`${kind}_code`]: code },
  );
}

function removalOf(name: string, file: SourceFile, data: TomlTable): [DeclarationKind, string] {
  const code = name.replace(/^(?:concept|pipe)\./, "");
  const kind = KINDS.find((one) => valueAt(data, [one, code]) !== undefined && (name === code || name.startsWith(one)));
  if (kind) return [kind, code];
  const codes = KINDS.flatMap((one) => codesOf(data, one));
  const near = nearestNames(code, codes);
  throw refusal(
    `${file.name} has no '${name.slice(0, 100)}' to remove.`,
    near.length > 0 ? `Did you mean ${listNames(near, "or")}?` : `It has ${listNames(codes)}.`,
  );
}

/** The comments above a declaration stay when it is replaced, so a piece that repeats them goes in without. */
function withoutRepeatedComments({ kind, code, text }: Piece, file: SourceFile): string {
  const outline = outlineOf(file);
  const [first] = sectionsOf(nodeAt(outline, [kind, code]));
  const above = first ? file.text.slice(startWithComments(outline, first), first.start).replaceAll("\r\n", "\n") : "";
  return text.startsWith(above) ? text.slice(above.length) : text;
}

/** Adds, replaces and removes declarations in a bundle. Unless it was formatted, every other byte is left alone. */
export function mergeBundle(
  file: SourceFile,
  header: TomlTable,
  fragments: readonly SourceFile[],
  removals: readonly string[],
): string {
  const data = parsed(file);
  const edits: Edit[] = Object.entries(header)
    .filter(([key, value]) => data[key] !== value)
    .map(([key, value]) => ({ op: "set", path: [key], value }));
  const removed = new Map(removals.map((name) => removalOf(name, file, data)).map((path) => [path.join("."), path]));
  for (const piece of allPieces(fragments)) {
    const path = [piece.kind, piece.code];
    const isMeantToGo = removed.delete(path.join("."));
    if (!isMeantToGo) checkWhole(piece, valueAt(data, path) as TomlValue | undefined);
    edits.push({ op: "set", path, value: piece.value, section: withoutRepeatedComments(piece, file) });
  }
  for (const path of removed.values()) edits.push({ op: "remove", path, withComments: true });
  const merged = editedFile(file, edits).text;
  parsed({ name: `${file.name}, once merged`, text: merged });
  return keepFormatted(file, merged);
}
