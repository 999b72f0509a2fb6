import { cpSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { UsageError } from "../support/command.js";

const HOST_PACKAGES = ["@anthropic-ai/claude-code@2.1.356", "@openai/codex@0.177.3", "@google/gemini-cli@0.72.0"];

/** Where things are, in the folder of the hosts. */
export const placesIn = (folder: string) => ({
  clone: join(folder, "clone"),
  prefix: join(folder, "global"),
  homes: join(folder, "homes"),
  bins: [join(folder, "global", "bin"), join(folder, "node_modules", ".bin")],
});

/** All that needs the network: the hosts, then a fresh copy of this project, installed as the README says. */
export async function install(folder: string): Promise<void> {
  const { clone, prefix, homes } = placesIn(folder);
  const npm = (cwd: string, ...words: string[]) => execa("npm", [...words, "--no-audit", "--no-fund"], { cwd });
  console.log(`Installing ${HOST_PACKAGES.join(", ")} in ${folder}`);
  mkdirSync(folder, { recursive: true });
  await npm(folder, "install", "--prefix", folder, "--prefer-offline", ...HOST_PACKAGES);

  for (const old of [clone, prefix, homes]) rmSync(old, { recursive: true, force: true });
  const { stdout: names } = await execa({ lines: true })`git ls-files --cached --others --exclude-standard`;
  for (const name of names.filter((one) => existsSync(one))) cpSync(name, join(clone, name));
  await npm(clone, "ci");
  await npm(clone, "install", "-g", ".", "--prefix", prefix);
}

export const hasOnlyLoopback = (): boolean =>
  Object.values(networkInterfaces()).every((addresses) => addresses?.every(({ internal }) => internal));

/** Runs a command where there is no network but loopback, and says whether it succeeded. */
export async function runOffline(command: readonly string[]): Promise<boolean> {
  const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
  const inside = (...words: readonly string[]): string[] => [
    ...["--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"],
    ...words,
  ];
  const probe = await execa("unshare", inside("true"), { env, reject: false });
  if (probe.failed)
    throw new UsageError(`The hosts are run with no network, which needs Linux, unshare and ip: ${probe.message}`);
  return !(await execa("unshare", inside(...command), { env, reject: false, stdio: "inherit" })).failed;
}
