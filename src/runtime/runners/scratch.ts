import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { sha256 } from "../packages/cache.js";
import { kindAt } from "../workspace/disk.js";
import type { Payload, TreeFiles } from "./payload.js";

export const METHOD_FOLDER = "method";

/** What the runner and Python themselves leave in a method's folder. */
const LEFTOVERS = /^method\/results\/[^/]+_output_\d+\/|(?:^|\/)__pycache__\//;

export function filesUnder(folder: string): string[] {
  const entries = kindAt(folder) === "folder" ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

/** A file that a method's own code made or changed in the scratch folder. */
export interface Written {
  readonly path: string;
  /** From the scratch folder, with forward slashes. */
  readonly name: string;
  /** The hash of what it held before the run, if it was there. */
  readonly was: string | undefined;
}

/** A folder for one local run, with the method as it was checked, which need not be what is on the disk. */
export class Scratch {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "mthds-mcp-run-")));
  private readonly hashes = new Map<string, string>();

  write(name: string, content: string | Uint8Array): string {
    const path = join(this.root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    this.hashes.set(path, sha256(content));
    return path;
  }

  private copy(folder: string, { texts, others }: TreeFiles): string {
    for (const [name, text] of texts) this.write(join(folder, name), text);
    for (const [name, read] of others) this.write(join(folder, name), read());
    return join(this.root, folder);
  }

  /** Copies the method in, and gives the arguments that name the copy. */
  stage({ method, libraries, dependencies }: Payload): string[] {
    for (const [index, tree] of [...dependencies.values()].entries())
      this.copy(`.mthds/methods/package_${index}`, tree);
    return [
      this.copy(METHOD_FOLDER, method),
      ...libraries.flatMap((tree, index) => ["-L", this.copy(`library_${index}`, tree)]),
    ];
  }

  written(): Written[] {
    return filesUnder(this.root)
      .map((path) => ({ path, name: relative(this.root, path).replaceAll(sep, "/"), was: this.hashes.get(path) }))
      .filter(({ name }) => !name.startsWith(".pipelex/") && !LEFTOVERS.test(name))
      .filter(({ path, was }) => was === undefined || was !== sha256(readFileSync(path)));
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}
