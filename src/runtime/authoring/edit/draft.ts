import type { TomlTable } from "../../../schemas/toml.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { argumentFailure, type Failure } from "../../diagnostics/failure.js";
import { itemOf } from "../../diagnostics/report.js";
import { parseToml } from "../../documents/parse-toml.js";
import type { MethodSources } from "../../documents/sources.js";
import { buildLibrary } from "../../library/build.js";
import { NameIndex } from "../../library/names/index.js";
import type { SourceFile } from "../../text/source.js";
import { editedFile, editedSources } from "../edited-sources.js";
import type { FileEdit } from "../fixes/fix.js";
import { groupBy } from "../fixes/survey.js";

/** A change that cannot be made, in the words of a diagnostic. */
export function faultFailure(fault: Diagnostic, lead = ""): Failure {
  const { message, hint, code, suggestions, location } = itemOf(fault);
  return argumentFailure(lead + message, hint, { code, suggestions, location });
}

/** Refuses a file that does not parse, or whose letters are a guess. */
export function checkReadable(file: SourceFile): void {
  const faults: Diagnostic[] = [];
  const data = parseToml(file, (fault) => faults.push(fault));
  const fault = file.encoding === "windows-1252" ? faults[0] : data ? undefined : faults.at(-1);
  if (fault) throw faultFailure(fault, `${file.name} cannot be edited until it can be read. `);
}

/** A method as the changes so far have left it, in memory. */
export class Draft {
  readonly warnings: Diagnostic[] = [];
  private readonly parsed = new Map<SourceFile, TomlTable | undefined>();
  private names: NameIndex | undefined;

  constructor(private current: MethodSources) {}

  get sources(): MethodSources {
    return this.current;
  }

  /** The method's own first, then its libraries'. */
  get bundles(): SourceFile[] {
    return [this.current.tree, ...this.current.libraries].flatMap(({ bundles }) => bundles);
  }

  get index(): NameIndex {
    if (!this.names) {
      this.names = new NameIndex(
        buildLibrary(this.current, () => {}),
        this.current,
      );
      for (const { file, data } of this.names.bundles) this.parsed.set(file, data);
    }
    return this.names;
  }

  /** Undefined where the file does not parse. */
  dataOf(file: SourceFile): TomlTable | undefined {
    if (!this.parsed.has(file))
      this.parsed.set(
        file,
        parseToml(file, () => {}),
      );
    return this.parsed.get(file);
  }

  apply(edits: readonly FileEdit[]): void {
    const byFile = groupBy(edits.map((edit) => [edit.file, edit] as const));
    for (const file of byFile.keys()) if (file.encoding === "windows-1252") checkReadable(file);
    this.replace(new Map([...byFile].map(([file, own]) => [file, editedFile(file, own)])));
  }

  replace(files: ReadonlyMap<SourceFile, SourceFile>): void {
    this.become(editedSources(this.current, (file) => files.get(file) ?? file));
  }

  add(bundle: SourceFile): void {
    const { tree } = this.current;
    const names = new Set([...tree.names, bundle.name]);
    this.become({ ...this.current, tree: { ...tree, names, bundles: [...tree.bundles, bundle] } });
  }

  become(sources: MethodSources): void {
    this.current = sources;
    this.names = undefined;
  }
}
