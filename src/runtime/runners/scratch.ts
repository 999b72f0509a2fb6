import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { projectFolders } from "../models/load-deck.js";
import { kindAt, readBytesAt } from "../workspace/disk.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Payload, TreeFiles } from "./payload.js";

/** What the runner writes under its `.pipelex`, which must not go to the project's. */
const OWN_FOLDERS = ["traces", "storage"];

export function filesUnder(folder: string): string[] {
  const entries = kindAt(folder) === "folder" ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

/** A folder for one local run. The runner writes results and traces where it works, so it works on a copy. */
export class Scratch {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "mthds-mcp-run-")));

  constructor(private readonly workspace: Workspace) {}

  write(name: string, content: string | Uint8Array): string {
    const path = join(this.root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  private copy(folder: string, { texts, others }: TreeFiles): string {
    for (const [name, text] of texts) this.write(join(folder, name), text);
    for (const [name, read] of others) this.write(join(folder, name), read());
    return join(this.root, folder);
  }

  /** Copies the method in, links the project's configuration, and gives the arguments that name the copy. */
  stage({ method, libraries, dependencies, root }: Payload): string[] {
    const projects = projectFolders(this.workspace, root);
    const nearest = (name: string): string | undefined => projects.map((folder) => join(folder, name)).find(kindAt);
    const [config, env] = [nearest(".pipelex"), nearest(".env")];
    mkdirSync(join(this.root, ".pipelex"));
    for (const name of config ? readdirSync(config) : []) {
      if (!OWN_FOLDERS.includes(name)) symlinkSync(join(config ?? "", name), join(this.root, ".pipelex", name));
    }
    if (env) symlinkSync(env, join(this.root, ".env"));
    for (const [index, tree] of dependencies.entries()) this.copy(`.mthds/methods/package_${index}`, tree);
    return [
      this.copy("method", method),
      ...libraries.flatMap((tree, index) => ["-L", this.copy(`library_${index}`, tree)]),
    ];
  }

  /** Moves the images and documents that the run made to `folder`, as the scratch folder is about to go. */
  keepStorage(folder: string): { from: string; files: string[] } {
    const from = join(this.root, ".pipelex", "storage");
    const made = this.workspace.readOnly ? [] : filesUnder(from);
    const copies = made.map((path) => ({
      path: join(folder, relative(from, path)),
      content: readBytesAt(path),
      replaces: true,
    }));
    if (copies.length > 0)
      this.workspace.write([...copies, { path: join(folder, ".gitignore"), content: "*\n", replaces: true }]);
    return { from, files: copies.map(({ path }) => path) };
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}
