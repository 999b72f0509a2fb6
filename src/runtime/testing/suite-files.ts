import { basename, join } from "node:path";
import type { TomlTable } from "../../schemas/toml.js";
import { argumentFailure, limitFailure } from "../diagnostics/failure.js";
import type { MethodSources } from "../documents/sources.js";
import { LIMITS } from "../limits.js";
import type { SourceFile } from "../text/source.js";
import { readCases } from "./cases.js";
import { stampOf, tablesOfCases } from "./stamp.js";
import { takesMoreCases, withCases, withoutGenerated } from "./write-cases.js";

const HEADER = `# Generating again refreshes these cases. One that you change, or add a comment to, is yours and stays.\n`;

const stemOf = ({ name }: SourceFile): string => basename(name).split(".", 1).join("");

/** A method's test files, as they were read and as this call changes them. */
export class SuiteFiles {
  private readonly current: Map<string, SourceFile>;
  private readonly loaded: ReadonlyMap<string, SourceFile>;
  /** Starts the name of a new file, where other methods share the folder. */
  private readonly prefix: string;
  private generatedIn: string | undefined;

  constructor(private readonly sources: MethodSources) {
    const { entry, siblings, testFiles } = sources;
    const others = new Set((siblings?.() ?? []).filter(({ name }) => !name.includes("/")).map(stemOf));
    if (entry) others.delete(stemOf(entry));
    // A bundle that is named alone is a method of its own, and a test file that is named after another is not its.
    const files = (testFiles?.() ?? []).filter((file) => !others.has(stemOf(file)));
    this.loaded = new Map(files.map((file) => [file.name, file]));
    this.current = new Map(this.loaded);
    this.prefix = entry && others.size > 0 ? `${stemOf(entry)}.` : "";
  }

  get files(): SourceFile[] {
    return [...this.current.values()];
  }

  get changes(): { before: SourceFile | undefined; after: SourceFile }[] {
    const all = this.files.map((after) => ({ before: this.loaded.get(after.name), after }));
    return all.filter(({ before, after }) => before?.text !== after.text);
  }

  /** Takes out the cases that are as they were generated. The new ones go where the first of them was. */
  dropGenerated(): void {
    for (const file of this.files) {
      const text = withoutGenerated(file);
      if (text === file.text) continue;
      this.generatedIn ??= file.name;
      this.put(file.name, text);
    }
  }

  addGenerated(cases: readonly TomlTable[]): void {
    if (cases.length > 0) this.append(this.generatedIn ?? this.nameFor("generated"), cases, HEADER);
  }

  /** Adds the cases that are not there yet, and gives their file. */
  addWritten(cases: readonly TomlTable[]): string {
    const name = this.nameFor("cases");
    const file = this.current.get(name);
    const stamps = new Set((file ? (tablesOfCases(file) as TomlTable[]) : []).map(stampOf));
    const fresh = cases.filter((one) => !stamps.has(stampOf(one)));
    const taken = new Set(readCases(file ? [file] : []).map((one) => one.name));
    const clash = fresh.find((one) => taken.has(String(one.name)));
    if (clash)
      throw argumentFailure(
        `${name} has another case called '${String(clash.name).slice(0, 200)}'. Nothing was saved.`,
        "Change it in that file, or give this one a new name.",
      );
    this.append(name, fresh, "");
    return name;
  }

  /** A new file goes beside the others, if they are all in `tests`. */
  private nameFor(kind: string): string {
    const isInFolder = this.loaded.size > 0 && [...this.loaded.keys()].every((name) => name.includes("/"));
    const name = `${this.prefix}${kind}.test.toml`;
    return isInFolder || this.loaded.has(`tests/${name}`) ? `tests/${name}` : name;
  }

  private append(name: string, cases: readonly TomlTable[], header: string): void {
    const file = this.current.get(name);
    if (file && !takesMoreCases(file))
      throw argumentFailure(`${name} lists its cases in brackets, so none can be added.`, "Write each under [[case]].");
    this.put(name, withCases(file?.text ?? header, cases));
  }

  private put(name: string, text: string): void {
    if (Buffer.byteLength(text) > LIMITS.fileBytes) throw limitFailure(`'${name}'`, "4 MiB for one file");
    const { home } = this.sources;
    this.current.set(name, { name, text, path: this.loaded.get(name)?.path ?? (home && join(home, name)) });
  }
}
