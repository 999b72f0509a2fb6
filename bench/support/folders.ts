import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

let top: string | undefined;

/** An empty folder, removed when the process exits. */
export function scratchFolder(): string {
  if (top === undefined) {
    const made = mkdtempSync(join(tmpdir(), "mthds-bench-"));
    process.once("exit", () => rmSync(made, { recursive: true, force: true, maxRetries: 3 }));
    top = made;
  }
  return mkdtempSync(join(top, "run-"));
}

export function writeFiles(folder: string, files: Readonly<Record<string, string>>): void {
  for (const [name, text] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
