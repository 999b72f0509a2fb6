import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { type CheckedMethod, type CheckOptions, checkMethod } from "../check-method.js";
import { foreignExtension } from "../diagnostics/catalogue/files.js";
import { argumentFailure, type Failure } from "../diagnostics/failure.js";
import type { MethodSources } from "../documents/sources.js";
import { restamped } from "../testing/stamp.js";
import type { SourceFile } from "../text/source.js";
import { listNames } from "../text/wording.js";
import { keepFormatted } from "../toml/format/index.js";
import { isTestName } from "../workspace/beside.js";
import { editedSources } from "./edited-sources.js";
import { fixInputsFile } from "./fix-inputs-file.js";
import { type Applied, type RepairChoices, repair } from "./repair.js";

export interface FileChange {
  readonly before: SourceFile;
  readonly after: SourceFile;
}

export interface FixRequest extends Pick<RepairChoices, "legacy" | "apply"> {
  readonly unsafe?: boolean | undefined;
}

/** Comparing texts takes time by the square of their differences, and no agent reads more than this. */
const MOST_CHANGED_LINES = 400;
const LONGEST_DIFF = 20_000;

const withExtension = (name: string): string => name.replace(/\w+$/, "mthds");

function unknownIds(ids: readonly string[]): Failure {
  return argumentFailure(
    `No fix of this method has the id ${listNames(
      ids.map((id) => id.slice(0, 40)),
      "or",
    )}. Nothing was changed.`,
    "An id lasts while its error stands. Call validate with the same method, and take fix.id from each error.",
    { code: "mthds_mcp.fix_unknown" },
  );
}

function withMendedInputs(sources: MethodSources, unsafe: boolean): { sources: MethodSources; applied: Applied[] } {
  const original = sources.inputsFile();
  const mended = original && fixInputsFile(original, unsafe);
  if (!original || !mended?.applied.length) return { sources, applied: [] };
  const file = { name: original.name, path: original.path, text: mended.text, original };
  return { sources: { ...sources, inputsFile: () => file }, applied: mended.applied };
}

/** A method with its fixes applied, as the files that would then be saved. */
export function fixMethod(
  sources: MethodSources,
  options: CheckOptions,
  { unsafe = false, legacy, apply }: FixRequest,
): { applied: Applied[]; changes: FileChange[]; fixed: CheckedMethod } {
  // A rename can reach the inputs file only once it can be read.
  const readable = withMendedInputs(sources, unsafe);
  const repaired = repair(readable.sources, options, unsafe ? "unsafe" : "safe", { legacy, apply });
  if (repaired.unknownIds.length > 0) throw unknownIds(repaired.unknownIds);
  const applied = [...repaired.applied, ...readable.applied];
  const { tree } = repaired.method.sources;
  // Other files and people may know a bundle by its name, so a new one is the author's choice.
  const misnamed = unsafe ? tree.diagnostics.filter(foreignExtension.is) : [];
  for (const fault of misnamed)
    applied.push({ fault, fix: { description: "Rename the file to end in .mthds", safe: false, edits: [] } });
  const isMisnamed = new Set(misnamed.map(({ place }) => place.file));

  const changes: FileChange[] = [];
  const saved = new Map<SourceFile, SourceFile>();
  const save = (file: SourceFile): SourceFile => {
    const before = file.original ?? file;
    if (!file.original && !isMisnamed.has(before)) return file;
    const renamed = (name: string): string => (isMisnamed.has(before) ? withExtension(name) : name);
    const after = saved.get(file) ?? {
      name: renamed(file.name),
      path: file.path && renamed(file.path),
      text: keepFormatted(before, isTestName(file.name) ? restamped(before, file.text) : file.text),
    };
    if (!saved.has(file)) changes.push({ before, after });
    saved.set(file, after);
    return after;
  };
  const kept = { ...tree, diagnostics: tree.diagnostics.filter((fault) => !misnamed.some((one) => one === fault)) };
  const savedSources = editedSources({ ...repaired.method.sources, tree: kept }, save);
  // These are replaced, and so saved, only when they are asked for.
  savedSources.inputsFile();
  if (applied.some(({ fix }) => fix.takesName !== undefined)) savedSources.testFiles?.();
  // Checked again, so that what is left to report is placed in the new text.
  const fixed = changes.length === 0 ? repaired.method : checkMethod(savedSources, options);

  return { applied, changes, fixed };
}

export function diffOf(changes: readonly FileChange[]): string {
  let diff = "";
  for (const { before, after } of changes) {
    if (diff.length > LONGEST_DIFF) break;
    const options = { context: 1, maxEditLength: MOST_CHANGED_LINES, headerOptions: FILE_HEADERS_ONLY };
    const patch = createTwoFilesPatch(
      `a/${before.name}`,
      `b/${after.name}`,
      before.text,
      after.text,
      undefined,
      undefined,
      options,
    );
    diff += patch ?? `${after.name}: more than ${MOST_CHANGED_LINES} lines differ. Compare the files themselves.\n`;
  }
  return diff.length > LONGEST_DIFF
    ? `${diff.slice(0, LONGEST_DIFF)}\n… The diff is cut here. Compare the files themselves.\n`
    : diff;
}
