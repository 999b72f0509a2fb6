import { readdirSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { Slot } from "../concepts/concept.js";
import type { Pipe } from "../library/model.js";
import { notFound } from "../workspace/failures.js";
import type { Workspace } from "../workspace/workspace.js";

export type FileKind = "Image" | "Document" | "Text" | "Html" | "data";

const EXTENSIONS: Readonly<Record<FileKind, string>> = {
  Image: ".png .jpg .jpeg .webp .gif .bmp .tif .tiff .heic .avif .svg",
  Document: ".pdf .docx .doc .pptx .ppt .xlsx .xls .csv .odt .rtf .eml",
  Text: ".txt .md .markdown",
  Html: ".html .htm",
  data: ".json",
};

export interface UserFile {
  readonly path: string;
  readonly kind: FileKind | undefined;
}

export interface Matching {
  /** By input. */
  readonly matched: Map<string, UserFile[]>;
  readonly unmatched: { file: string; reason: string }[];
}

const kindOf = (path: string): FileKind | undefined =>
  (Object.keys(EXTENSIONS) as FileKind[]).find((kind) =>
    EXTENSIONS[kind].split(" ").includes(extname(path).toLowerCase()),
  );

function takes({ concept: { native } }: Slot, kind: FileKind | undefined): boolean {
  return kind === (native === "Markdown" ? "Text" : native === undefined || native === "JSON" ? "data" : native);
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

function filesAt(given: string, workspace: Workspace): string[] {
  const [path, kind] = [workspace.resolve(given), workspace.kindOf(given)];
  if (!kind) throw notFound(given, workspace.base);
  if (kind === "file") return [path];
  const entries = readdirSync(path, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && !entry.name.startsWith("."),
  );
  return entries.map(({ name }) => join(path, name)).sort();
}

/** Gives each file to an input of its kind: by shared words first, and then where only one choice is left. */
export function matchFiles(pipe: Pipe, paths: readonly string[], workspace: Workspace): Matching {
  const left = new Set<UserFile>(
    [...new Set(paths.flatMap((path) => filesAt(path, workspace)))].map((path) => ({ path, kind: kindOf(path) })),
  );
  const matched = new Map<string, UserFile[]>();
  const roomIn = (name: string, { multiplicity }: Slot): number =>
    (multiplicity === "list" ? Number.POSITIVE_INFINITY : multiplicity === "single" ? 1 : multiplicity) -
    (matched.get(name)?.length ?? 0);
  const give = (name: string, file: UserFile): void => {
    if (!matched.get(name)?.push(file)) matched.set(name, [file]);
    left.delete(file);
  };
  const openTo = (file: UserFile): [string, Slot][] =>
    [...pipe.inputs].filter(([name, slot]) => takes(slot, file.kind) && roomIn(name, slot) > 0);

  const scored = [...left].flatMap((file) => {
    const words = wordsOf(basename(file.path, extname(file.path)));
    const ranks = openTo(file).map(([name, slot]) => {
      const shared = (text: string): number => wordsOf(text).filter((word) => words.includes(word)).length;
      return { file, name, slot, score: 2 * shared(name) + shared(slot.concept.code) };
    });
    const [best, second] = ranks.sort((a, b) => b.score - a.score);
    return best && best.score > (second?.score ?? 0) ? [best] : [];
  });
  for (const { file, name, slot } of scored.sort((a, b) => b.score - a.score))
    if (roomIn(name, slot) > 0) give(name, file);
  for (const file of left) {
    const open = openTo(file);
    const empty = open.filter(([name]) => !matched.has(name));
    const [[name, slot] = [], another] = empty.length > 0 ? empty : open;
    const rivals = [...left].filter(({ kind }) => kind === file.kind).length;
    if (name !== undefined && slot && !another && rivals <= roomIn(name, slot)) give(name, file);
  }

  const reasonFor = (file: UserFile): string => {
    if (!file.kind) return "Its extension says no kind of input.";
    if (![...pipe.inputs.values()].some((slot) => takes(slot, file.kind)))
      return `No input takes ${file.kind === "data" ? "JSON" : file.kind}.`;
    const open = openTo(file).map(([name]) => name);
    return open.length === 0
      ? "Every input of its kind has its file."
      : `Its name does not say whether it is for ${open.join(" or ")}. Name it after the input.`;
  };
  return { matched, unmatched: [...left].map((file) => ({ file: file.path, reason: reasonFor(file) })) };
}
