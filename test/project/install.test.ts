import { cpSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { execa } from "execa";
import { expect, it } from "vitest";
import { folder } from "../support/project.js";

const USE = `import { assemble, pipe, run, validate } from "mthds-mcp";
const made = await pipe({ spec: { type: "PipeCompose", pipe_code: "hello", description: "d", output: "Text", template: "Hello" } });
if (!made.success) throw new Error(made.message);
await assemble({ domain: "d", main_pipe: "hello", pipes: [made.toml], output: "m/bundle.mthds" });
const [verdict, result] = [await validate({ path: "m", graph: true }), await run({ path: "m" })];
// @ts-expect-error: arguments are typed
void (() => validate({ path: 1 }));
if (verdict.success && result.success) console.log(verdict.total_pipes?.toFixed(), JSON.stringify(result.output?.content));
`;

// These fetch from the registry, so they run only where they are asked for, as in CI.
it.runIf(process.env.TEST_INSTALL).each(["a tarball", "a git URL"])(
  "installs from %s, and builds a method",
  { timeout: 600_000 },
  async (source) => {
    const [copy, app] = [folder(), folder({ "package.json": '{"type": "module"}', "use.ts": USE, "use.js": USE })];
    const { stdout: tracked } = await execa("git", ["ls-files", "--cached", "--others", "--exclude-standard"]);
    for (const name of tracked.split("\n")) cpSync(name, join(copy, name));
    const inCopy = execa({ cwd: copy });
    if (source === "a tarball") {
      await inCopy`npm ci --ignore-scripts`;
      await inCopy`npm pack`;
    } else {
      await inCopy`git init --quiet`;
      await inCopy`git add --all`;
      await inCopy`git -c user.name=test -c user.email=test@example.com commit --quiet --message=copy`;
    }
    const tarball = readdirSync(copy).find((name) => name.endsWith(".tgz"));
    const inApp = execa({ cwd: app });
    await inApp`npm install ${tarball ? join(copy, tarball) : `git+${pathToFileURL(copy).href}`}`;
    expect((await inApp`node use.js`).stdout).toBe('1 {"text":"Hello"}');
    expect((await inApp`node_modules/.bin/mthds-mcp validate m --format text`).stdout).toBe("m: valid");
    await inApp`${resolve("node_modules/.bin/tsc")} use.ts --noEmit --strict --module nodenext --target es2023 --skipLibCheck`;
  },
);
