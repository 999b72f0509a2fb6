import { accessSync, constants, cpSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parseEnv } from "node:util";
import { projectFolders } from "../models/load-deck.js";
import { isInside, kindAt } from "../workspace/disk.js";
import type { Workspace } from "../workspace/workspace.js";
import { filesUnder, type Scratch } from "./scratch.js";

/** What the runner writes under the `.pipelex` of its working folder, in a folder for each run. */
const OWN_FOLDERS = ["traces", "storage"];

const namesIn = (folder: string): string[] => (kindAt(folder) === "folder" ? readdirSync(folder) : []);

const settingsIn = (folder: string): string[] =>
  namesIn(join(folder, ".pipelex")).filter((name) => !OWN_FOLDERS.includes(name));

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds settings or another run, or was never made.
  }
}

/** A trace's first line, once it is whole. It may be another run's, and so vanish at any time. */
function firstLineUnder(folder: string): string | undefined {
  try {
    const [file] = filesUnder(folder).filter((path) => path.endsWith(".ndjson"));
    return file && /^.*\n/.exec(readFileSync(file, "utf8"))?.[0];
  } catch {
    return undefined;
  }
}

/**
 * Where the local runner works: in the project, as when it is run by hand, so that a function's relative paths and the
 * project's settings mean the same. Where the project may not be written to, it works in the scratch folder.
 */
export class Workplace {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** The runs that are known not to be this one. */
  private readonly others: Set<string>;
  private own: string | undefined;

  constructor(
    private readonly scratch: Scratch,
    methodRoot: string | undefined,
    workspace: Workspace,
  ) {
    const { base, readOnly } = workspace;
    const projects = projectFolders(workspace, methodRoot);
    const configured = projects.find((folder) => settingsIn(folder).length > 0);
    // The runner looks for settings at and above its working folder.
    const project = configured && !isInside(configured, base) ? configured : base;
    this.cwd = readOnly || !isWritable(project) ? scratch.root : project;
    if (configured && this.cwd === scratch.root)
      for (const name of settingsIn(configured))
        cpSync(join(configured, ".pipelex", name), join(this.cwd, ".pipelex", name), {
          recursive: true,
          dereference: true,
        });

    // It reads only the .env of its working folder, over the environment.
    const dotEnv = projects.map((folder) => join(folder, ".env")).find((path) => kindAt(path) === "file");
    const { PATH: _, ...more } = (
      dotEnv && dirname(dotEnv) !== this.cwd ? parseEnv(readFileSync(dotEnv, "utf8")) : {}
    ) as NodeJS.ProcessEnv;
    const { MTHDS_API_KEY: __, PIPELEXPATH: ___, ...env } = { ...workspace.env, ...more };
    this.env = env;
    this.others = new Set(namesIn(this.folderOf("traces")));
  }

  folderOf(kind: "traces" | "storage", runId = ""): string {
    return join(this.cwd, ".pipelex", kind, runId);
  }

  /**
   * The run's id, which the runner does not print. Other runs may start here too, but a trace names its bundle's
   * path. Where the settings leave that out, a lone new trace is taken for ours, though not so surely as to delete it.
   */
  findRun(): string | undefined {
    if (this.own !== undefined) return this.own;
    const unnamed: string[] = [];
    for (const id of namesIn(this.folderOf("traces")).filter((name) => !this.others.has(name))) {
      const line = firstLineUnder(this.folderOf("traces", id));
      if (line?.includes(basename(this.scratch.root))) this.own = id;
      else if (line?.includes('"source":"')) this.others.add(id);
      else if (line) unnamed.push(id);
    }
    // In the scratch folder there is no other run, so its storage tells the id even if it leaves no trace.
    if (this.cwd === this.scratch.root) this.own ??= unnamed[0] ?? namesIn(this.folderOf("storage"))[0];
    return this.own ?? (unnamed.length === 1 ? unnamed[0] : undefined);
  }

  /** Takes away the run's trace, and its stored files, which have been kept elsewhere. */
  tidy(): void {
    for (const kind of ["traces", "storage"] as const) {
      if (this.own !== undefined)
        rmSync(this.folderOf(kind, this.own), { recursive: true, force: true, maxRetries: 3 });
      removeIfEmpty(this.folderOf(kind));
    }
    removeIfEmpty(join(this.cwd, ".pipelex"));
  }
}
