import { isAbsolute, relative, resolve } from "node:path";
import { Failure } from "../../runtime/diagnostics/failure.js";
import type { Workspace } from "../../runtime/workspace/workspace.js";
import { isTable } from "../../schemas/toml.js";
import { oneLine } from "./printable.js";
import type { Style } from "./style.js";

/** The call that a result answers. */
export interface Subject {
  readonly command?: string;
  readonly args?: Readonly<Record<string, unknown>>;
  readonly workspace?: Workspace;
}

/** What a printer has beside its result. */
export interface View {
  readonly style: Style;
  /** The method, as the user named it. */
  readonly label: string;
  readonly isNamed: boolean;
  readonly isPreview: boolean;
  readonly isCheck: boolean;
  /** A location's file: a name that opens from the working directory, and its text if that is at hand. */
  fileOf(name: string): { name: string; text?: string | undefined };
}

/** Relative, where it lies under the working directory. */
export function shortPath(path: string): string {
  const short = isAbsolute(path) ? relative("", path) || "." : path;
  return short.startsWith("..") ? path : short;
}

/** A fault can be about a link, a device or a file that is missing, which have nothing to show. */
function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

export function viewOf(result: Readonly<Record<string, unknown>>, subject: Subject, style: Style): View {
  const { args = {}, workspace, command } = subject;
  const named = result.bundle_path ?? args.path ?? (command === "package" ? "." : undefined);
  const path = typeof named === "string" ? named : undefined;
  const isPreview = args.preview === true;
  let root: string | undefined;
  const texts = new Map<string, string | undefined>();

  const inlineText = (name: string): unknown => {
    const changed = isTable(result.files) ? result.files[name] : undefined;
    return changed ?? (command === "assemble" ? result.toml : name.endsWith(".mthds") ? args.content : undefined);
  };
  const fileOf: View["fileOf"] = (name) => {
    if (!workspace || (path === undefined && !isAbsolute(name))) {
      const text = inlineText(name);
      return { name, text: typeof text === "string" ? text : undefined };
    }
    root ??= unlessRefused(() => workspace.loadMethod({ path }).tree.root) ?? resolve(path ?? "");
    const full = [resolve(root, name), resolve(name)].find((one) => unlessRefused(() => workspace.kindOf(one)));
    if (full === undefined) return { name };
    // A preview's places are in text that is not on the disk.
    if (!texts.has(full)) texts.set(full, isPreview ? undefined : unlessRefused(() => workspace.readText(full).text));
    return { name: relative("", full), text: texts.get(full) };
  };
  const label = result.bundle_path === undefined ? (path ?? "bundle") : shortPath(path ?? "");
  return {
    style,
    label: oneLine(label),
    isNamed: typeof args.path === "string" || command === "validate",
    isPreview,
    isCheck: args.check === true,
    fileOf,
  };
}
