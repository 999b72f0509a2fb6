import type { Script } from "node:vm";

// Importing a built-in module loads all that it can export, which costs a tenth of a command's time.
const { readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const vm = process.getBuiltinModule("node:vm");

/** Runs a command line and returns its exit code. */
export type Command = (commandLine: readonly string[]) => Promise<number>;

/** What each program exports. `serve` hands a command line over to the server's. */
export type Main = (commandLine: readonly string[], serve: Command) => Promise<number>;

function cacheAt(url: URL): Buffer | undefined {
  try {
    return readFileSync(url);
  } catch {
    return undefined;
  }
}

/**
 * Loads a bundle of the build with the bytecode kept beside it, as compiling is most of a cold start and Node 20 caches
 * none. V8 ignores bytecode from another version of itself, and compiles.
 */
export function loadProgram(url: URL): { main: Main; script: Script } {
  const script = new vm.Script(`(function (module, require, programUrl) {${readFileSync(url, "latin1")}\n})`, {
    filename: fileURLToPath(url),
    cachedData: cacheAt(new URL(`${url.href}.cache`)),
  });
  const module = { exports: {} };
  script.runInThisContext()(module, createRequire(url), url.href);
  return { main: (module.exports as { main: Main }).main, script };
}
