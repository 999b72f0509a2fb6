import { type CheckOptions, checkMethod } from "../../check-method.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { argumentFailure, Failure, limitFailure } from "../../diagnostics/failure.js";
import type { MethodSources } from "../../documents/sources.js";
import { manifestFileOf } from "../../library/names/references.js";
import { LIMITS } from "../../limits.js";
import { restamped } from "../../testing/stamp.js";
import type { SourceFile } from "../../text/source.js";
import { listNames } from "../../text/wording.js";
import { formatToml, keepFormatted } from "../../toml/format/index.js";
import { isTestName } from "../../workspace/beside.js";
import { alignInputs } from "../align.js";
import type { FileChange } from "../fix-method.js";
import type { Change } from "./change.js";
import { checkReadable, Draft } from "./draft.js";
import { insertItem, removeValue, replaceWords, setValue } from "./keys.js";
import { moveDeclaration } from "./move.js";
import { renameTarget } from "./renames.js";
import { requireFile } from "./target.js";

const TAKES: Readonly<Record<Change["op"], readonly (keyof Change)[]>> = {
  set: ["target", "value"],
  remove: ["target"],
  insert: ["target", "value"],
  replace: ["target", "old", "new"],
  rename: ["target", "to"],
  move: ["target", "to"],
  format: [],
};

/** Hosts send a key that is not set as null or as "". An empty value, or an empty `new`, is meant. */
function checkKeys(change: Change): void {
  const takes = TAKES[change.op];
  const isGiven = (key: keyof Change, isEmptyMeant: boolean): boolean =>
    (change[key] ?? undefined) !== undefined && (change[key] !== "" || isEmptyMeant);
  const hint = `${change.op} takes ${takes.length > 0 ? listNames(takes) : "no other key"}.`;
  const missing = takes.find((key) => !isGiven(key, key === "value" || key === "new"));
  if (missing)
    throw argumentFailure(
      `It has no '${missing}'.`,
      hint + (missing === "value" ? " To take a key out, use remove." : ""),
    );
  const stray = (["target", "value", "to", "old", "new"] as const).find(
    (key) => isGiven(key, false) && !takes.includes(key),
  );
  if (stray) throw argumentFailure(`It has a '${stray}', which it cannot use.`, hint);
}

function formatBundles(draft: Draft, name: string | undefined): void {
  const { bundles } = draft.sources.tree;
  const files = name ? [requireFile(bundles, name)] : bundles;
  for (const file of files) checkReadable(file);
  const formatted = (file: SourceFile): SourceFile => ({
    name: file.name,
    path: file.path,
    text: formatToml(file),
    original: file.original ?? file,
  });
  draft.replace(new Map(files.map((file) => [file, formatted(file)])));
}

function applyChange(draft: Draft, change: Change): void {
  checkKeys(change);
  const { op, target = "", value, to = "", old = "", new: fresh = "" } = change;
  const wanted = { target, file: change.file || undefined };
  if (op === "format") formatBundles(draft, wanted.file);
  else if (op === "rename") renameTarget(draft, wanted, to);
  else if (op === "move") moveDeclaration(draft, wanted, to);
  else if (op === "set") draft.apply([setValue(draft, wanted, value)]);
  else if (op === "insert") draft.apply([insertItem(draft, wanted, value)]);
  else if (op === "remove") draft.apply([removeValue(draft, wanted)]);
  else draft.apply([replaceWords(draft, wanted, { old, fresh })]);
}

/** The failure of one change, as that of the whole call. */
function ofChange({ fields }: Failure, { op, target }: Change, index: number): Failure {
  const name = [op, target?.slice(0, 200)].filter(Boolean).join(" ");
  const message = `Change ${index + 1} (${name}) failed, and nothing was written. ${fields.message}`;
  return new Failure({ ...fields, message, details: { ...fields.details, change: index } });
}

/** The files that differ, as they are to be saved. The draft then holds them as they will be read. */
function settle(draft: Draft, loaded: MethodSources, reachesBeside: boolean): FileChange[] {
  const { sources } = draft;
  const beside = reachesBeside ? [sources.inputsFile(), ...(sources.testFiles?.() ?? [])] : [];
  const known = new Set([loaded.tree, ...loaded.libraries].flatMap(({ bundles }) => bundles));
  const changes: FileChange[] = [];
  const saved = new Map<SourceFile, SourceFile>();
  for (const file of [...draft.bundles, manifestFileOf(sources.tree), ...beside]) {
    if (!file?.original) continue;
    const { name, path, original } = file;
    const isNew = name.endsWith(".mthds") && !known.has(original);
    const text = isTestName(name) ? restamped(original, file.text) : file.text;
    const after = { name, path, text: isNew ? formatToml(file) : keepFormatted(original, text) };
    if (Buffer.byteLength(after.text) > LIMITS.fileBytes) throw limitFailure(`'${name}'`, "4 MiB for one file");
    saved.set(file, after);
    if (isNew) changes.push({ before: { name, text: "" }, after });
    else if (after.text !== original.text || original.encoding) changes.push({ before: original, after });
  }
  draft.replace(saved);
  return changes;
}

export interface Edited {
  readonly sources: MethodSources;
  readonly changes: readonly FileChange[];
  readonly warnings: readonly Diagnostic[];
}

/** Applies changes in order, in memory. It throws a `Failure` at the first that cannot be made. */
export function editMethod(
  sources: MethodSources,
  changes: readonly Change[],
  align: CheckOptions | undefined,
): Edited {
  const draft = new Draft(sources);
  for (const [index, change] of changes.entries()) {
    try {
      applyChange(draft, change);
    } catch (error) {
      throw error instanceof Failure ? ofChange(error, change, index) : error;
    }
  }
  if (align) draft.become(alignInputs(draft.sources, align, checkMethod(sources, align)).method.sources);
  const saved = settle(
    draft,
    sources,
    changes.some(({ op }) => op === "rename" || op === "move"),
  );
  return { sources: draft.sources, changes: saved, warnings: draft.warnings };
}
