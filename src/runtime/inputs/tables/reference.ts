import { isTable } from "../../../schemas/toml.js";
import type { Concept, Field, Flow } from "../../concepts/concept.js";

/** Some of these are only refused, but by name, and not taken for an empty record. */
const SPREADSHEET = /^(.+\.(?:csv|tsv|xlsx|xlsm|xls|xlsb|ods|numbers))(?:#(.+))?$/i;

/** A spreadsheet as an input names it: `guests.xlsx`, or `guests.xlsx#Sheet 2`. */
export interface TableName {
  readonly path: string;
  readonly sheet: string | undefined;
}

export function tableNameOf(text: string): TableName | undefined {
  const [, path, sheet] = (text.length <= 4096 && SPREADSHEET.exec(text)) || [];
  return path === undefined ? undefined : { path, sheet };
}

export const isFlat = ({ type }: Field): boolean => !["list", "dict", "concept"].includes(type.kind);

/** Why rows cannot fill an input of a structured concept, if they cannot. */
export function whyNoTable({ concept, multiplicity }: Flow): string | undefined {
  if (multiplicity === "single") return `it takes one ${concept.code}, and rows fill only a list`;
  const fields = [...concept.fields.values()];
  const nested = fields.find((field) => !isFlat(field) && (field.required || !fields.some(isFlat)));
  return nested && `a cell cannot hold ${concept.code}'s field '${nested.name}', which is a ${nested.type.kind}`;
}

export const isRecord = ({ native, fields }: Concept): boolean => native === undefined && fields.size > 0;

export const takesTable = (flow: Flow): boolean => isRecord(flow.concept) && whyNoTable(flow) === undefined;

/** The spreadsheets that stand where records are due: each a path or a lone `{url}`, bare or in an envelope. */
export function tablesIn(value: unknown, flow: Flow): TableName[] | undefined {
  if (!isRecord(flow.concept)) return undefined;
  const isEnvelope = isTable(value) && Object.keys(value).sort().join() === "concept,content";
  const content = isEnvelope ? value.content : value;
  const names: TableName[] = [];
  for (const item of Array.isArray(content) ? content : [content]) {
    const url = isTable(item) && Object.keys(item).length === 1 ? item.url : undefined;
    const text = url ?? item;
    const name = typeof text === "string" ? tableNameOf(text) : undefined;
    // A record with a url of its own may well point at a spreadsheet.
    const isOwnUrl = url !== undefined && flow.concept.fields.has("url");
    if (!name || (isOwnUrl && (item !== content || !takesTable(flow) || name.path.includes("://")))) return undefined;
    names.push(name);
  }
  return names.length > 0 ? names : undefined;
}
