import type { Concept, Field } from "../../concepts/concept.js";
import { nearestNames } from "../../text/suggest.js";
import { listNames } from "../../text/wording.js";
import { isFlat } from "./reference.js";
import { type Cell, columnLetters, isEmpty, type Sheet, TableFault } from "./sheet.js";

/** A title and notes may stand above the header, within this many rows. */
const ROWS_SEARCHED = 100;

export interface Header {
  /** Its index among the rows. */
  readonly at: number;
  readonly titles: readonly string[];
  /** By column, the field that it fills. */
  readonly fields: readonly (Field | undefined)[];
  /** How many fields have a column. */
  readonly matches: number;
}

const keyOf = (title: string): string =>
  title
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();

export const titleOf = (cell: Cell | undefined): string => (isEmpty(cell) ? "" : String(cell).trim().slice(0, 200));

/** The first row that names the most fields, whatever their case, accents and spacing. Undefined for an empty sheet. */
export function findHeader(rows: Sheet["rows"], concept: Concept): Header | undefined {
  const flat = [...concept.fields.values()].filter(isFlat);
  const byName = new Map(flat.map((field) => [keyOf(field.name), field]));
  const exactly = new Map(flat.map((field) => [field.name, field]));
  let best: Header | undefined;
  for (const [at, row] of rows.slice(0, ROWS_SEARCHED).entries()) {
    const titles = row.map(titleOf);
    const named = titles.map((title) => exactly.get(title) ?? byName.get(keyOf(title)));
    // "Weight (kg)" names weight, unless another column does.
    const taken = new Set(named);
    const fields = named.map((field, column) => {
      const near = field ?? byName.get(keyOf(titles[column]?.replace(/[([].*[)\]]$/, "") ?? ""));
      return field ?? (taken.has(near) ? undefined : near);
    });
    const header = { at, titles, fields, matches: new Set(fields.filter(Boolean)).size };
    // Where no row names a field, the widest is the one to show.
    const isBetter = !best || header.matches > best.matches || (best.matches === 0 && widthOf(header) > widthOf(best));
    if (isBetter && titles.some(Boolean)) best = header;
  }
  return best;
}

const widthOf = ({ titles }: Header): number => titles.filter(Boolean).length;

/** More fields named is better, and then more columns. */
export const ratingOf = (header: Header | undefined): number =>
  header ? header.matches + 1 - 1 / (1 + widthOf(header)) : 0;

export const unreadTitles = ({ titles, fields }: Header): string[] =>
  titles.filter((title, column) => title !== "" && !fields[column]);

export function missingFields({ fields }: Header, concept: Concept): Field[] {
  const found = new Set(fields);
  return [...concept.fields.values()].filter((field) => !found.has(field));
}

export const fitsConcept = (header: Header, concept: Concept): boolean =>
  header.matches > 0 && !missingFields(header, concept).some(({ required }) => required);

/** Throws a `TableFault` unless each required field has one column. */
export function checkHeader(header: Header, concept: Concept): void {
  const { at, titles, fields, matches } = header;
  const found = `row ${at + 1} has ${listNames(titles.filter(Boolean).map((title) => title.slice(0, 40)))}`;
  if (matches === 0)
    throw new TableFault(`has no header that names ${listNames(concept.fields.keys(), "or")}; ${found}`);
  const missing = missingFields(header, concept).flatMap(({ name, required }) => (required ? [name] : []));
  if (missing.length > 0) {
    const near = missing.flatMap((name) => nearestNames(name, unreadTitles(header)));
    const guess = near.length > 0 ? ` (is ${listNames(near, "or")} meant?)` : "";
    throw new TableFault(`has no column for ${listNames(missing)}, which ${concept.code} requires; ${found}${guess}`);
  }
  for (const [column, field] of fields.entries()) {
    const first = field ? fields.indexOf(field) : column;
    if (first < column)
      throw new TableFault(
        `has two columns for '${field?.name}', ${columnLetters(first)} and ${columnLetters(column)}`,
      );
  }
}
