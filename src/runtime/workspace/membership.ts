import ignore, { type Ignore } from "ignore";
import { MANIFEST_NAME } from "../../schemas/manifest.js";
import { badTreePath, collidingFiles, specialFile } from "../diagnostics/catalogue/files.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { limitFailure } from "../diagnostics/failure.js";
import { LIMITS } from "../limits.js";
import type { Place } from "../text/place.js";
import { type EntryKind, type Folder, isTreePath } from "./folder.js";

// Standard 9.1.3, "Validation Rules": "Before Parsing: The Method Tree".

export const INPUTS_NAMES: readonly string[] = ["inputs.json", "inputs.toml"];

export const isBundleName = (name: string): boolean => /\.(?:mthds|plx)$/i.test(name);

interface Patterns {
  /** The folder that they apply from, with its final slash. */
  readonly prefix: string;
  readonly rules: Ignore;
}

function patternsOf(prefix: string, text: string): Patterns {
  return { prefix, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text.normalize("NFC")) };
}

/** The deepest patterns that speak of a path decide. */
function isIgnored(path: string, stack: readonly Patterns[]): boolean {
  for (const { prefix, rules } of stack.toReversed()) {
    const { ignored, unignored } = rules.test(path.slice(prefix.length).normalize("NFC"));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function isExcluded(name: string, kind: EntryKind): boolean {
  if (name.startsWith(".")) return true;
  return kind === "folder" ? name === "__pycache__" || name === "node_modules" : INPUTS_NAMES.includes(name);
}

const startOf = (name: string): Place => ({ file: { name, text: "" }, path: [] });

/** Unicode's full case folding, which upper-casing gives but for the dotless i and the final sigma. */
function folded(name: string): string {
  const lower = name.normalize("NFC").toLowerCase();
  return lower
    .replace(/[^ı]+/g, (run) => run.toUpperCase().toLowerCase())
    .replaceAll("ς", "σ")
    .normalize("NFC");
}

const foldersAbove = (name: string): string[] => [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index));

/** The standard's "Tree Paths": each is well formed, and none collides with another or with a folder. */
function checkPaths(names: readonly string[], report: Report): void {
  const folders = new Set(names.flatMap(foldersAbove));
  const taken = new Map([...folders].map((folder) => [folded(folder), folder]));
  const composed = new Map<string, string>();
  const collide = (name: string, earlier: string | undefined): void => {
    if (earlier !== undefined) report(collidingFiles.at(startOf(name), { name, earlier }));
  };
  for (const folder of folders) {
    collide(folder, composed.get(folder.normalize("NFC")));
    composed.set(folder.normalize("NFC"), folder);
  }
  for (const name of names) {
    if (!isTreePath(name)) report(badTreePath.at(startOf(name), { name }));
    const key = folded(name);
    collide(name, taken.get(key));
    taken.set(key, name);
  }
}

export interface Membership {
  /** The manifest's `exclude`. */
  readonly exclude?: readonly string[] | undefined;
  /**
   * @quirk nested-packages-loaded: The reference loads the bundles of a nested package, which the standard leaves out
   * of a tree.
   * So a verdict must load them too.
   */
  readonly nestedPackages: boolean;
}

/** The names of a method's files, sorted, by the standard's membership rule. */
export function listMembers(
  folder: Pick<Folder, "list" | "read">,
  { exclude, nestedPackages }: Membership,
  report: Report,
): string[] {
  const names: string[] = [];
  let seen = 0;
  const walk = (prefix: string, outer: readonly Patterns[]): void => {
    const entries = folder.list(prefix.slice(0, -1));
    seen += entries.size;
    if (seen > LIMITS.folderEntries) throw limitFailure("The method's folder", `${LIMITS.folderEntries} files`);
    if (entries.has("pyvenv.cfg") && entries.get("pyvenv.cfg") !== "folder") return;
    if (prefix !== "" && (entries.has(".git") || (!nestedPackages && entries.has(MANIFEST_NAME)))) return;
    const own = entries.get(".gitignore") === "file" ? folder.read(`${prefix}.gitignore`) : undefined;
    const stack = own ? [...outer, patternsOf(prefix, own.text)] : outer;
    for (const [entry, kind] of entries) {
      const name = prefix + entry;
      if (isExcluded(entry, kind) || isIgnored(kind === "folder" ? `${name}/` : name, stack)) continue;
      if (kind === "folder") walk(`${name}/`, stack);
      else if (kind === "file") names.push(name);
      else
        report(
          specialFile.at(startOf(name), { name, kind: kind === "link" ? "a symbolic link" : "not a regular file" }),
        );
    }
  };
  walk("", exclude?.length ? [patternsOf("", exclude.join("\n"))] : []);
  checkPaths(names.sort(), report);
  return names;
}
