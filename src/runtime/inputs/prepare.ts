import { basename, extname, join, relative, sep } from "node:path";
import { isTable } from "../../schemas/toml.js";
import type { Slot } from "../concepts/concept.js";
import { toData } from "../concepts/data.js";
import type { Pipe } from "../library/model.js";
import { isInside } from "../workspace/disk.js";
import type { FileWrite, Workspace } from "../workspace/workspace.js";
import type { Matching, UserFile } from "./match-files.js";
import { holdsOnlyPlaceholders, placeholderIn } from "./placeholders.js";
import { parseJsonFile } from "./read-inputs.js";
import { isPlaceholder } from "./template.js";

export interface Prepared {
  readonly values: Record<string, unknown>;
  /** The inputs that still hold placeholders. */
  readonly unfilled: string[];
  /** The inputs whose earlier value was kept, though a file matched them. */
  readonly kept: string[];
  readonly copies: FileWrite[];
}

/** Copies files into a method's `inputs/`, under names that take no other file's place. */
class Copier {
  readonly copies: FileWrite[] = [];

  constructor(
    private readonly folder: string,
    private readonly workspace: Workspace,
  ) {}

  urlOf(path: string): string {
    if (isInside(this.folder, path)) return relative(this.folder, path).replaceAll(sep, "/");
    const content = this.workspace.readBytes(path);
    for (let count = 1; ; count++) {
      const name = `inputs/${basename(path, extname(path))}${count > 1 ? `_${count}` : ""}${extname(path)}`;
      const target = join(this.folder, name);
      if (this.copies.some((copy) => copy.path === target)) continue;
      const kind = this.workspace.kindOf(target);
      if (!kind) this.copies.push({ path: target, content, replaces: false });
      if (!kind || (kind === "file" && Buffer.compare(this.workspace.readBytes(target), content) === 0)) return name;
    }
  }
}

function contentOf(
  { path, kind, sheet }: UserFile,
  slot: Slot,
  workspace: Workspace,
  copier: Copier | undefined,
): unknown {
  if (kind === "Image" || kind === "Document") return { url: copier?.urlOf(path) ?? path };
  if (kind === "table") return (copier?.urlOf(path) ?? path) + (sheet === undefined ? "" : `#${sheet}`);
  const file = workspace.readText(path);
  if (kind !== "data") return kind === "Html" ? { inner_html: file.text } : { text: file.text };
  return slot.concept.native === "JSON" ? { json_obj: parseJsonFile(file) } : parseJsonFile(file);
}

function envelopeOf(files: readonly UserFile[], slot: Slot, workspace: Workspace, copier: Copier | undefined): object {
  const contents = files.map((file) => contentOf(file, slot, workspace, copier));
  // @quirk csv-by-url: The reference reads a list of records from a CSV file that is given as `{url}`.
  const isOneTable = files.length === 1 && files[0]?.kind === "table";
  const content = isOneTable ? { url: contents[0] } : slot.multiplicity === "single" ? contents[0] : contents.flat();
  return { concept: slot.concept.ref, content };
}

export interface Filling {
  readonly matched: Matching["matched"];
  /** The inputs whose files replace any earlier value. */
  readonly assigned: Pick<ReadonlySet<string>, "has">;
  readonly earlier?: Readonly<Record<string, unknown>> | undefined;
  /** Where the inputs will be saved. */
  readonly folder?: string | undefined;
}

/** The template, with matched files in their inputs. Values already filled in stay, unless their input is assigned. */
export function prepareInputs(
  pipe: Pipe,
  template: Readonly<Record<string, unknown>>,
  { matched, assigned, earlier = {}, folder }: Filling,
  workspace: Workspace,
): Prepared {
  const copier = folder === undefined ? undefined : new Copier(folder, workspace);
  const values = new Map(Object.entries({ ...template, ...earlier }));
  const [unfilled, kept]: [string[], string[]] = [[], []];
  for (const [name, slot] of pipe.inputs) {
    const [old, files] = [Object.hasOwn(earlier, name) ? earlier[name] : undefined, matched.get(name)];
    const content = isTable(old) && "content" in old && "concept" in old ? old.content : old;
    const data = toData(content);
    const isBlank = old === undefined || (content !== old && isPlaceholder(content, slot));
    if (files && (isBlank || assigned.has(name) || holdsOnlyPlaceholders(data))) {
      values.set(name, envelopeOf(files, slot, workspace, copier));
      continue;
    }
    if (files) kept.push(name);
    if (isBlank || placeholderIn(data) !== undefined) unfilled.push(name);
  }
  return { values: Object.fromEntries(values), unfilled, kept, copies: copier?.copies ?? [] };
}
