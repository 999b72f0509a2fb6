import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { Failure, limitFailure } from "../diagnostics/failure.js";
import { packageFailure } from "./failure.js";

export interface GitSettings {
  readonly env: NodeJS.ProcessEnv;
  readonly signal?: AbortSignal | undefined;
  /** For one command, in milliseconds. */
  readonly timeout?: number;
}

export interface Snapshot {
  readonly commit: string;
  readonly files: ReadonlyMap<string, Buffer>;
  readonly links: readonly string[];
}

const TIMEOUT_MS = 300_000;
const LARGEST_COMMIT = 256 * 1024 * 1024;
/** Set when we are started from a git hook, where they would point every command at the user's repository. */
const REPOSITORY_VARIABLES = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|COMMON_DIR|NAMESPACE)$/;

/** The host and the first two segments name the repository; any more name a package inside it. */
export const cloneUrl = (address: string): string =>
  `https://${address
    .split("/")
    .slice(0, 3)
    .join("/")
    .replace(/\.git$/, "")}.git`;

function gitFailure(url: string, stderr: string): Failure {
  const said = stderr
    .replace(/\/\/[^/\s@]*@/g, "//")
    .trim()
    .split("\n")
    .slice(-3)
    .join(" ")
    .slice(0, 400);
  const domain = /authenticat|could not read username|permission denied|40[13]/i.test(said)
    ? "config"
    : /not found|not appear to be|does not exist|404/i.test(said)
      ? "input"
      : "runtime";
  const hints = {
    config: "Set up git's credentials for that host: no prompt is shown.",
    input: "Check the address.",
    runtime: "Check the network, and try again.",
  };
  return packageFailure(
    "GitError",
    `git could not read ${url}: ${said}`,
    hints[domain],
    { code: "method.dependency_missing" },
    domain,
  );
}

/** No shell, no prompt, and the user's own configuration. With no terminal of its own, ssh cannot ask either. */
async function git(
  url: string,
  args: readonly string[],
  cwd: string,
  { env, signal, timeout = TIMEOUT_MS }: GitSettings,
  input = "",
): Promise<Buffer> {
  const own = Object.fromEntries(Object.entries(env).filter(([name]) => !REPOSITORY_VARIABLES.test(name)));
  const result = await execa("git", args, {
    cwd,
    input,
    env: { ...own, GIT_TERMINAL_PROMPT: "0", GCM_INTERACTIVE: "never" },
    extendEnv: false,
    detached: process.platform !== "win32",
    encoding: "buffer",
    stripFinalNewline: false,
    maxBuffer: LARGEST_COMMIT,
    timeout,
    cancelSignal: signal,
    reject: false,
  });
  if (result.code === "ENOENT")
    throw new Failure({
      errorType: "BinaryNotFoundError",
      domain: "config",
      message: "git is not on the PATH.",
      hint: "Install git.",
    });
  if (result.isMaxBuffer) throw limitFailure(url, "256 MiB for one commit");
  if (result.failed) throw gitFailure(url, Buffer.from(result.stderr ?? "").toString() || "it was stopped");
  return Buffer.from(result.stdout);
}

export async function listTags(url: string, settings: GitSettings): Promise<string[]> {
  const listing = (await git(url, ["ls-remote", "--tags", "--refs", "--", url], tmpdir(), settings)).toString();
  return listing.split("\n").flatMap((line) => line.split("\trefs/tags/")[1] ?? []);
}

/** A tag's files as git stores them. Nothing is checked out, so no filter or hook runs and no link is made. */
export async function fetchTag(url: string, tag: string, settings: GitSettings): Promise<Snapshot> {
  const folder = mkdtempSync(join(tmpdir(), "mthds-mcp-git-"));
  const run = (args: readonly string[], input?: string) =>
    git(url, [`--git-dir=${folder}`, ...args], folder, settings, input);
  try {
    await run(["init", "--quiet", "--bare"]);
    await run(["fetch", "--quiet", "--depth=1", "--no-tags", "--", url, `refs/tags/${tag}`]);
    const commit = (await run(["rev-parse", "FETCH_HEAD^{commit}"])).toString().trim();
    const rows = (await run(["ls-tree", "-r", "-z", commit])).toString().split("\0");
    const entries = rows.flatMap((row) => {
      const [, mode, id = "", name = ""] = /^(\d+) blob (\w+)\t(.*)$/s.exec(row) ?? [];
      return mode ? [{ isLink: mode === "120000", id, name }] : [];
    });
    const blobs = entries.filter(({ isLink }) => !isLink);
    const output = await run(["cat-file", "--batch"], blobs.map(({ id }) => `${id}\n`).join(""));
    let at = 0;
    const files = blobs.map(({ name }) => {
      const start = output.indexOf("\n", at) + 1;
      const size = Number(output.toString("latin1", at, start).split(" ")[2]);
      at = start + size + 1;
      return [name, output.subarray(start, start + size)] as const;
    });
    return { commit, files: new Map(files), links: entries.filter(({ isLink }) => isLink).map(({ name }) => name) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
