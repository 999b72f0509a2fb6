import type { TomlValue } from "../../../schemas/toml.js";
import type { Diagnostic, DiagnosticKind } from "../../diagnostics/diagnostic.js";
import { valueAt } from "../../documents/check-shape.js";
import type { Place } from "../../text/place.js";
import type { SourceFile } from "../../text/source.js";
import type { Edit } from "../../toml/edit.js";
import type { Survey } from "./survey.js";

export type FileEdit = Edit & { readonly file: SourceFile };

export interface Fix {
  readonly description: string;
  /** Its result is the only thing that the author can have meant. */
  readonly safe: boolean;
  /** What else the author may have meant, or where the likelier cause is. The error's hint ends with it. */
  readonly doubt?: string | undefined;
  /** It turns the older language into today's, so `legacy` and specs apply it too. */
  readonly upgrade?: boolean;
  /** Nobody writes today what it upgrades, so the bundle is an old one. */
  readonly provesAge?: boolean;
  /** What it upgrades could as well be a slip, so it is safe only in an old bundle. */
  readonly needsAge?: boolean;
  /** It drops a key that older runtimes ignored. That loses nothing in memory, and is never safe in a file. */
  readonly dropsIgnoredKey?: boolean;
  /** It reasons from the flow of data, and so waits until the pipe's spelling and its callees are right. */
  readonly fromFlow?: boolean;
  /** It brings a pipe in line with another, which is safe where an upgrade has just changed that other's contract. */
  readonly aligns?: boolean;
  /** The new name that it gives. Two fixes of one round cannot give the same, as neither would see the other. */
  readonly takesName?: string;
  /** The fix to take in its place in an old bundle. */
  readonly whenOld?: Fix | undefined;
  /** None for a hindrance. */
  readonly edits: readonly FileEdit[];
}

/** Offers a fix for diagnostics of some kinds. */
export type Fixer = (diagnostic: Diagnostic, survey: Survey) => Fix | undefined;

export function fixer<Params>(
  kinds: DiagnosticKind<Params> | readonly DiagnosticKind<Params>[],
  make: (diagnostic: Diagnostic<Params>, survey: Survey) => Fix | undefined | false,
): Fixer {
  const all = [kinds].flat();
  return (diagnostic, survey) =>
    (all.some((kind) => kind.is(diagnostic)) && make(diagnostic as Diagnostic<Params>, survey)) || undefined;
}

export const set = ({ file, path }: Place, value: TomlValue, after?: string): FileEdit => ({
  op: "set",
  file,
  path,
  value,
  after,
});
export const remove = ({ file, path }: Place): FileEdit => ({ op: "remove", file, path });
export const rename = ({ file, path }: Place, key: string): FileEdit => ({ op: "rename", file, path, key });

/** Replaces the place's span, or a range of its string. */
export function rewrite({ file, path, span }: Place, text: string, range = span): FileEdit {
  return range ? { op: "rewrite", file, path, span: range, text } : { op: "set", file, path, value: text };
}

export const parentOf = ({ file, path }: Place): Place => ({ file, path: path.slice(0, -1) });

export const safely = (description: string, ...edits: FileEdit[]): Fix => ({ description, safe: true, edits });
export const unsafely = (description: string, ...edits: FileEdit[]): Fix => ({ description, safe: false, edits });
export const upgrading = (description: string, ...edits: FileEdit[]): Fix => ({
  description,
  safe: true,
  upgrade: true,
  edits,
});

export const modernising = (description: string, ...edits: FileEdit[]): Fix => ({
  ...upgrading(description, ...edits),
  provesAge: true,
});

/** The fix as an upgrade that is safe only in an old bundle. */
export const ifOld = (fix: Fix): Fix => ({ ...fix, safe: false, upgrade: true, needsAge: true });

/** The fix as an unsafe one, if there is a doubt. */
export const doubting = (fix: Fix, doubt: string | undefined): Fix =>
  doubt === undefined ? fix : { ...fix, safe: false, upgrade: false, doubt };

/** No fix, but the reason why there is none, for the hint. */
export const hindrance = (doubt: string): Fix => ({ description: "", safe: false, doubt, edits: [] });

export const fromFlow = (fix: Fix): Fix => ({ ...fix, fromFlow: true });

export const dataAt = ({ file, path }: Place, survey: Survey): unknown => valueAt(survey.bundleOf(file)?.data, path);

export function textAt(place: Place, survey: Survey): string {
  const value = dataAt(place, survey);
  return typeof value === "string" ? value : "";
}

/** The near match, where there is exactly one. */
export const onlyMatch = ({ params }: Diagnostic): string | undefined =>
  params.suggestions?.length === 1 ? params.suggestions[0] : undefined;
