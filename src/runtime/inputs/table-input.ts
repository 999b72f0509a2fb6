import type { Slot } from "../concepts/concept.js";
import type { Content, Stuff } from "../concepts/data.js";
import { tableNote } from "../diagnostics/catalogue/inputs.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import type { Workspace } from "../workspace/workspace.js";
import { isRemote, localPath } from "./files.js";
import { type TableName, whyNoTable } from "./tables/reference.js";
import { TableFault } from "./tables/sheet.js";

export interface TableContext {
  readonly base: string;
  readonly workspace: Workspace;
  readonly warn: Report;
  /** `problem` follows the input's name in a sentence. */
  refuse(code: string, problem: string): void;
}

async function rowsOf(
  name: string,
  table: TableName,
  slot: Slot,
  context: TableContext,
): Promise<Content[] | undefined> {
  const { workspace, warn, refuse } = context;
  const [file, path] = [table.path, localPath(table.path, context.base)];
  const refused = (code: string, problem: string): undefined => void refuse(code, `names '${file}', ${problem}`);
  const obstacle = whyNoTable(slot);
  if (obstacle) return refused("input.invalid", `a spreadsheet, but ${obstacle}`);
  if (isRemote(file)) return refused("input.file_unreadable", "and a spreadsheet is read only from the disk");
  try {
    if (!workspace.kindOf(path)) return refused("input.file_unreadable", `which does not exist (looked for ${path})`);
    const { openTable } = await import("./tables/read-table.js");
    const { items, notes } = (await openTable({ ...table, path }, slot.concept, workspace)).records();
    for (const note of notes) warn(tableNote.at(slot.place, { name, file, note }));
    return items;
  } catch (error) {
    if (error instanceof Failure && error.fields.errorType !== "LimitExceededError")
      return refused("input.file_unreadable", `and ${error.message.slice(0, -1)}`);
    if (!(error instanceof TableFault)) throw error;
    for (const problem of error.problems) refuse("input.invalid", `cannot be read: ${file} ${problem}`);
    return undefined;
  }
}

/** The rows of the spreadsheets, one after another, as the list that an input takes. Undefined where it is refused. */
export async function readTableInput(
  name: string,
  tables: readonly TableName[],
  slot: Slot,
  context: TableContext,
): Promise<Stuff | undefined> {
  const lists: Content[][] = [];
  for (const table of tables) {
    const rows = await rowsOf(name, table, slot, context);
    if (!rows) return undefined;
    lists.push(rows);
  }
  const content = lists.flat();
  if (slot.multiplicity === "list" || slot.multiplicity === content.length) return { concept: slot.concept, content };
  context.refuse("input.wrong_multiplicity", `must have ${slot.multiplicity} items, and has ${content.length} rows`);
  return undefined;
}
