import { readdirSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { Slot } from "../concepts/concept.js";
import { Failure } from "../diagnostics/failure.js";
import type { Pipe } from "../library/model.js";
import { notFound } from "../workspace/failures.js";
import type { Workspace } from "../workspace/workspace.js";
import { tableNameOf, takesTable } from "./tables/reference.js";
import { TableFault } from "./tables/sheet.js";

export type FileKind = "Image" | "Document" | "Text" | "Html" | "data" | "table";

const EXTENSIONS: Readonly<Record<Exclude<FileKind, "table">, string>> = {
  Image: ".png .jpg .jpeg .webp .gif .bmp .tif .tiff .heic .avif .svg",
  Document: ".pdf .docx .doc .pptx .ppt .xlsx .xlsm .xls .csv .tsv .odt .rtf .eml",
  Text: ".txt .md .markdown",
  Html: ".html .htm",
  data: ".json",
};

export interface UserFile {
  readonly path: string;
  readonly kind: FileKind | undefined;
  /** Of a workbook, where the caller names one. */
  readonly sheet?: string | undefined;
}

interface Candidate extends UserFile {
  /** Of a spreadsheet: by each list of records that its header fits, the share of the fields that have a column. */
  readonly fits: ReadonlyMap<string, number>;
  /** Why it fits none of the others. */
  readonly misfits: readonly string[];
}

export interface Matching {
  /** By input. */
  readonly matched: Map<string, UserFile[]>;
  readonly unmatched: { file: string; reason: string }[];
}

export const kindOf = (path: string): FileKind | undefined =>
  (Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[]).find((kind) =>
    EXTENSIONS[kind].split(" ").includes(extname(path).toLowerCase()),
  );

export function kindTakenBy({ concept: { native } }: Slot): FileKind | undefined {
  if (native === undefined || native === "JSON") return "data";
  if (native === "Markdown") return "Text";
  return native === "Image" || native === "Document" || native === "Text" || native === "Html" ? native : undefined;
}

const takes = (name: string, slot: Slot, { kind, fits }: Candidate): boolean =>
  fits.has(name) || (kind !== undefined && kind === kindTakenBy(slot));

async function candidateAt(path: string, inputs: readonly [string, Slot][], workspace: Workspace): Promise<Candidate> {
  const [fits, misfits] = [new Map<string, number>(), [] as string[]];
  const table = tableNameOf(path);
  for (const [name, slot] of inputs) {
    if (!table || !takesTable(slot)) continue;
    try {
      const { matches } = await (await import("./tables/read-table.js")).openTable(table, slot.concept, workspace);
      fits.set(name, matches / slot.concept.fields.size);
    } catch (error) {
      if (error instanceof TableFault) misfits.push(`For ${name}: ${basename(path)} ${error.problems[0]}.`);
      else if (error instanceof Failure) misfits.push(error.message);
      else throw error;
    }
  }
  return { path, kind: kindOf(path), fits, misfits };
}

/** Words that tell nothing, as every file of a kind could have them. */
const FILLERS = ["pdf", "file", "doc", "document", "image", "text", "the", "of"];

const wordsOf = (name: string): string[] =>
  name
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .split(/[^\p{L}]+/u)
    .map((word) => word.replace(/(?<=..)s$/, ""))
    .filter((word) => word && !FILLERS.includes(word));

export function filesAt(given: string, workspace: Workspace): string[] {
  const [path, kind] = [workspace.resolve(given), workspace.kindOf(given)];
  if (!kind) throw notFound(given, workspace.base);
  if (kind === "file") return [path];
  const entries = readdirSync(path, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && !/^(?:\.|~\$)/.test(entry.name),
  );
  return entries.map(({ name }) => join(path, name)).sort();
}

/**
 * Gives each file to an input of its kind: by shared words and a spreadsheet's header first, and then where only one
 * choice is left. Assigned inputs and files take no part.
 */
export async function matchFiles(
  pipe: Pipe,
  paths: readonly string[],
  assigned: Matching["matched"],
  workspace: Workspace,
): Promise<Matching> {
  const inputs = [...pipe.inputs].filter(([name]) => !assigned.has(name));
  const taken = new Set([...assigned.values()].flat().map(({ path }) => path));
  const left = new Set<Candidate>();
  for (const path of new Set(paths.flatMap((given) => filesAt(given, workspace))))
    if (!taken.has(path)) left.add(await candidateAt(path, inputs, workspace));
  const matched = new Map(assigned);
  const roomIn = (name: string, { multiplicity }: Slot): number => {
    const files = matched.get(name) ?? [];
    // A spreadsheet is the whole list: a second is as likely another version of it as more rows.
    if (files[0]?.kind === "table") return 0;
    return (multiplicity === "list" ? Infinity : multiplicity === "single" ? 1 : multiplicity) - files.length;
  };
  const give = (name: string, file: Candidate): void => {
    const given: UserFile = { path: file.path, kind: file.fits.has(name) ? "table" : file.kind };
    if (!matched.get(name)?.push(given)) matched.set(name, [given]);
    left.delete(file);
  };
  const openTo = (file: Candidate): [string, Slot][] =>
    inputs.filter(
      ([name, slot]) =>
        takes(name, slot, file) && roomIn(name, slot) > 0 && !(file.fits.has(name) && matched.has(name)),
    );

  const scored = [...left].flatMap((file) => {
    const words = wordsOf(basename(file.path, extname(file.path)));
    const ranks = openTo(file).map(([name, slot]) => {
      const shared = (text: string): number => wordsOf(text).filter((word) => words.includes(word)).length;
      return { file, name, slot, score: 2 * shared(name) + shared(slot.concept.code) + (file.fits.get(name) ?? 0) };
    });
    const [best, second] = ranks.sort((a, b) => b.score - a.score);
    return best && best.score > (second?.score ?? 0) ? [best] : [];
  });
  for (const { file, name, score } of scored.sort((a, b) => b.score - a.score)) {
    const isTied = (other: (typeof scored)[number]): boolean =>
      other.file !== file && other.name === name && other.score >= score;
    if (openTo(file).some(([open]) => open === name) && !(file.fits.has(name) && scored.some(isTied))) give(name, file);
  }
  for (const file of left) {
    const open = openTo(file);
    const empty = open.filter(([name]) => !matched.has(name));
    const [[name, slot] = [], another] = empty.length > 0 ? empty : open;
    if (name === undefined || !slot || another) continue;
    const rivals = [...left].filter((rival) => takes(name, slot, rival)).length;
    if (rivals <= (file.fits.has(name) ? 1 : roomIn(name, slot))) give(name, file);
  }

  const reasonFor = (file: Candidate): string => {
    if (!file.kind) return "Its extension says no kind of input.";
    if (![...pipe.inputs].some(([name, slot]) => takes(name, slot, file)))
      return file.misfits.slice(0, 3).join(" ") || `No input takes ${file.kind === "data" ? "JSON" : file.kind}.`;
    const open = openTo(file).map(([name]) => name);
    return open.length === 0
      ? "Every input of its kind has its file."
      : `Its name does not say whether it is for ${open.join(" or ")}. Name it after the input, or use assign.`;
  };
  return { matched, unmatched: [...left].map((file) => ({ file: file.path, reason: reasonFor(file) })) };
}
