// The command, as the Claude Code plugin starts it. A plugin is a checkout with no dist/, so the first start builds one.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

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
  // Standard input and output belong to the protocol.
  const options = { cwd: root, stdio: ["ignore", process.stderr, process.stderr] };
  const isInstalled = has("node_modules/.package-lock.json") && has("node_modules/esbuild");
  if (!isInstalled) execSync("npm ci --ignore-scripts --include=dev --no-audit --no-fund", options);
  execFileSync(process.execPath, ["scripts/build.mjs", "--no-types"], options);
  rmSync(lock);
}

try {
  while (!has("dist/cli.js") || has(".building")) {
    if (takeLock()) build();
    else await sleep(200);
  }
} catch (error) {
  console.error(`mthds-mcp could not be built: ${error.message}\nRun npm ci in ${root}, and start the host again.`);
  process.exit(1);
}
await import("../dist/cli.js");
