import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { execa } from "execa";
import { TOOL_NAMES } from "../../src/tools/table.js";
import { writeFiles } from "../support/folders.js";
import { placesIn } from "./install.js";
import type { Model } from "./model.js";

const bundle = (prompt: string): string =>
  `domain = "trial"\n[pipe.greet]\ntype = "PipeLLM"\ndescription = "d"\noutput = "Text"\nprompt = "${prompt}"\n`;

export const GOOD = { path: "good.mthds", text: bundle("Say hello"), verdict: /trial\.greet/ };
export const BAD = { path: "bad.mthds", text: bundle("Greet $nobody"), verdict: /reads 'nobody'/ };

const HOST_TIMEOUT_MS = 180_000;

/** Someone with an empty home, no account, and a project that holds one good bundle. */
export class User {
  readonly home: string;
  readonly project: string;
  readonly clone: string;
  readonly env: Record<string, string>;

  constructor(
    folder: string,
    readonly model: Model,
  ) {
    const { homes, bins, clone } = placesIn(folder);
    mkdirSync(homes, { recursive: true });
    this.home = mkdtempSync(join(homes, "home-"));
    this.project = join(this.home, "project");
    this.clone = clone;
    this.env = { HOME: this.home, PATH: [...bins, process.env.PATH].join(delimiter), DO_NOT_TRACK: "1" };
    writeFiles(this.project, { [GOOD.path]: GOOD.text });
  }

  options(cwd = this.project) {
    return { cwd, env: this.env, extendEnv: false, timeout: HOST_TIMEOUT_MS } as const;
  }

  /** Gives all that the command line printed. */
  async types(line: string, cwd?: string): Promise<string> {
    return (await execa(line, { ...this.options(cwd), shell: true, stdin: "ignore", all: true })).all;
  }

  /** What a page says to type or save, so that the page itself is what is tried. */
  reads(page: string, pattern: RegExp): string {
    const [, found] = pattern.exec(readFileSync(join(this.clone, page), "utf8")) ?? [];
    assert.ok(found, `${page} has nothing like ${pattern}`);
    return found.replaceAll("/path/to/project", this.project);
  }

  hookRecipe(): string {
    return this.reads("docs/command-line.md", /```json\n(\{\s*"hooks"[^`]*)```/);
  }
}

/** Says what it has shown, as it goes. It fails by throwing. */
export type Trial = (user: User) => AsyncGenerator<string>;

export function assertEveryTool(names: readonly string[], prefix = ""): string {
  const ours = names.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
  assert.deepEqual(ours.toSorted(), TOOL_NAMES.toSorted());
  return `lists all ${ours.length} tools`;
}

/** The model was told it after its call of that turn, and not before. */
export function assertTold(turns: readonly string[], turn: number, words: RegExp): void {
  assert.ok(!words.test(turns[turn] ?? ""), `${words} was there before the call`);
  assert.ok(words.test(turns[turn + 1] ?? ""), `the model was not told ${words}: ${turns.at(-1)?.slice(-1500)}`);
}
