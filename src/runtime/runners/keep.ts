import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Json } from "../concepts/data.js";
import { sha256 } from "../packages/cache.js";
import { kindAt } from "../workspace/disk.js";
import type { Workspace } from "../workspace/workspace.js";
import { mapStrings, STORAGE } from "./addresses.js";
import type { LiveRequest } from "./runner.js";
import { filesUnder, METHOD_FOLDER, type Written } from "./scratch.js";

/** Where the runner stores its copy of each file among the inputs. */
const INPUT_COPIES = "assets/";

function localFilesOf(inputs: LiveRequest["inputs"]): string[] {
  const paths: string[] = [];
  JSON.stringify(inputs, (key, value: unknown) => {
    if (key === "url" && typeof value === "string" && kindAt(value) === "file") paths.push(value);
    return value;
  });
  return paths;
}

const isSameFile = (one: string, other: string): boolean =>
  statSync(one).size === statSync(other).size && readFileSync(one).equals(readFileSync(other));

/** Keeps what one local run made, in `results/RUN_ID/` of its method, however the run ended. */
export class Keeper {
  /** What the run made, where it now is. */
  readonly files: string[] = [];
  readonly notes: string[] = [];
  /** By each address that the runner gave a stored file, where it now is. */
  private readonly places = new Map<string, string>();
  private made: string | undefined;

  constructor(
    private readonly request: LiveRequest,
    private readonly workspace: Workspace,
  ) {}

  private inProject(): string | undefined {
    const { payload, trace } = this.request;
    if (this.workspace.readOnly) return undefined;
    try {
      const results = join(payload.root ?? this.workspace.base, "results");
      const folder = this.workspace.resolve(join(results, trace.runId.replace(/[^\w-]/g, "")));
      this.workspace.write([{ path: join(folder, ".gitignore"), content: "*\n", replaces: true }]);
      return folder;
    } catch {
      return undefined;
    }
  }

  /** Made on first use, so that a run with nothing to keep leaves nothing. */
  private get folder(): string {
    this.made ??= this.inProject();
    if (this.made === undefined) {
      this.made = mkdtempSync(join(tmpdir(), "mthds-mcp-results-"));
      this.notes.push(`The project cannot be written to, so what the run made is in ${this.made}.`);
    }
    return this.made;
  }

  private copy(from: string, to: string): string {
    mkdirSync(dirname(to), { recursive: true });
    copyFileSync(from, to);
    return to;
  }

  /** `folder` is the run's own in the runner's storage. */
  keepStored(folder: string): void {
    const inputs = localFilesOf(this.request.inputs);
    for (const path of filesUnder(folder).sort()) {
      const name = relative(folder, path).replaceAll(sep, "/");
      const isInput = name.startsWith(INPUT_COPIES);
      const original = isInput ? inputs.find((input) => isSameFile(input, path)) : undefined;
      const kept = original ?? this.copy(path, join(this.folder, name));
      if (!isInput) this.files.push(kept);
      this.places.set(`${STORAGE}${this.request.trace.runId}/${name}`, kept).set(pathToFileURL(path).href, kept);
    }
  }

  /** Where a function meant a file beside its module to be, unless that would replace something that it never saw. */
  private intendedPlace({ name, was }: Written): string | undefined {
    const { root } = this.request.payload;
    if (root === undefined || this.workspace.readOnly || !name.startsWith(`${METHOD_FOLDER}/`)) return undefined;
    try {
      const path = this.workspace.resolve(join(root, name.slice(METHOD_FOLDER.length)));
      const present = kindAt(path) && sha256(readFileSync(path));
      return present === was ? path : undefined;
    } catch {
      return undefined;
    }
  }

  keepWritten(files: readonly Written[]): void {
    for (const file of files) {
      const kept = this.copy(file.path, this.intendedPlace(file) ?? join(this.folder, file.name));
      this.files.push(kept);
      this.places.set(file.path, kept).set(pathToFileURL(file.path).href, kept);
    }
  }

  save(name: string, value: unknown): string {
    const path = join(this.folder, name);
    writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);
    return path;
  }

  /** A value with each kept file at its new place: a path where the address stands alone, and a file URL within text. */
  readonly relocate = (value: Json): Json =>
    mapStrings(value, (text) => {
      const place = this.places.get(text);
      if (place !== undefined && !text.startsWith("file:")) return place;
      return text.replace(/(?:pipelex-storage|file):\/\/[^\s"'<>)]*[\w]/g, (address) => {
        const kept = this.places.get(address);
        return kept === undefined ? address : pathToFileURL(kept).href;
      });
    });
}
