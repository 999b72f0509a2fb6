// The command, as the Claude Code plugin starts it. A plugin is a checkout with no dist/, so the first start builds one.
import { execFileSync, execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const BUILD = "--build-the-plugin";
const root = fileURLToPath(new URL("..", import.meta.url));
const has = (name) => existsSync(join(root, name));
/** Holds the id of the process that is building. One that is left behind marks a build that was cut short. */
const lock = join(root, ".building");

function isBeingBuilt() {
  try {
    // An empty lock is one whose id is still being written.
    return process.kill(Number(readFileSync(lock, "utf8")) || process.pid, 0);
  } catch {
    return false;
  }
}

function takeLock() {
  try {
    writeFileSync(lock, String(process.pid), { flag: has(".building") && !isBeingBuilt() ? "w" : "wx" });
    return true;
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}

function build() {
  if (!takeLock()) return;
  const isInstalled = has("node_modules/.package-lock.json") && has("node_modules/esbuild");
  if (!isInstalled) execSync("npm ci --ignore-scripts --include=dev --no-audit --no-fund", { cwd: root });
  execFileSync(process.execPath, ["scripts/build.mjs", "--no-types"], { cwd: root });
  rmSync(lock);
}

/** In a process of its own, which finishes though the host gives up waiting and ends this one. */
async function buildApart() {
  const options = { detached: true, stdio: "ignore", windowsHide: true };
  const [code] = await once(spawn(process.execPath, [fileURLToPath(import.meta.url), BUILD], options), "exit");
  if (code === 0) return;
  console.error(`mthds-mcp could not be built. Run npm ci in ${root}, which says why, and start the host again.`);
  process.exit(1);
}

if (process.argv[2] === BUILD) build();
else {
  while (!has("dist/cli.js") || has(".building")) await (isBeingBuilt() ? sleep(200) : buildApart());
  await import("../dist/cli.js");
}
