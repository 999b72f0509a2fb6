import type { Script } from "node:vm";

// Importing a built-in module loads all that it can export, which costs a tenth of a command's time.
const { readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { dirname, join } = process.getBuiltinModule("node:path");
const { pathToFileURL } = process.getBuiltinModule("node:url");
const vm = process.getBuiltinModule("node:vm");

/** One file of the built program. */
export interface Part {
  readonly source: Buffer;
  readonly script: Script;
  readonly hasBytecode: boolean;
  readonly module: { exports: unknown };
}

/** V8 checks only the length of the source, so a cache file starts with the source that it was made from. */
export const cacheOf = ({ source, script }: Part): Buffer =>
  Buffer.concat([source, Buffer.of(0), script.createCachedData()]);

function bytecodeOf(path: string, source: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(`${path}.cache`);
    const isOwn = cache[source.length] === 0 && source.equals(cache.subarray(0, source.length));
    return isOwn ? cache.subarray(source.length + 1) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Loads the parts of the built program as they are asked for, each with the bytecode kept beside it, as compiling is
 * most of a cold start and Node 20 caches none. V8 ignores bytecode from another version of itself, and compiles.
 */
export class ProgramLoader {
  readonly parts = new Map<string, Part>();
  private readonly requirePackage: NodeJS.Require;
  private readonly url: string;

  /** `start`: the absolute path of a file at the top of the build. Its URL is `import.meta.url` in every part. */
  constructor(private readonly start: string) {
    this.url = pathToFileURL(start).href;
    this.requirePackage = createRequire(start);
  }

  load<Exports>(name: string, folder = dirname(this.start)): Exports {
    const path = join(folder, name);
    return (this.parts.get(path) ?? this.run(path)).module.exports as Exports;
  }

  private run(path: string): Part {
    const source = readFileSync(path);
    const script = new vm.Script(`(function (module, exports, require, programUrl) {${source.toString("latin1")}\n})`, {
      filename: path,
      cachedData: bytecodeOf(path, source),
    });
    const part = { source, script, hasBytecode: script.cachedDataRejected === false, module: { exports: {} } };
    const require = (name: string): unknown =>
      name.startsWith(".") ? this.load(name, dirname(path)) : this.requirePackage(name);
    // Parts may ask for each other. One that failed is forgotten, so that it fails the same way the next time.
    this.parts.set(path, part);
    try {
      script.runInThisContext()(part.module, part.module.exports, require, this.url);
    } catch (error) {
      this.parts.delete(path);
      throw error;
    }
    return part;
  }
}
