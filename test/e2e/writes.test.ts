import { chmodSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { command, connect, isAlive } from "../support/process.js";
import { folder, project } from "../support/project.js";

const pipe = (code, rest) => `domain = "d"\n[pipe.${code}]\ndescription = "d"\noutput = "Text"\n${rest}\n`;
/** Putting the pipe's name right changes both. */
const FILES = {
  "a.mthds": pipe("SayHi", 'type = "PipeLLM"\nprompt = "Hi"'),
  "b.mthds": pipe("go", 'type = "PipeSequence"\nsteps = [{ pipe = "SayHi", result = "r" }]'),
};

/** Node's flags for a process that sends itself the signal right after its first rename. */
function signalledMidway(signal) {
  const script = `const fs = require("node:fs"), rename = fs.renameSync;
    let renames = 0;
    fs.renameSync = (...args) => { rename(...args); if (++renames === 1) process.kill(process.pid, "${signal}"); };`;
  return ["--require", join(folder({ "signal.cjs": script }), "signal.cjs")];
}

function expectAllChanged({ root, read }) {
  expect(readdirSync(root).sort()).toEqual(Object.keys(FILES));
  for (const name of Object.keys(FILES)) expect(read(name)).toContain("say_hi");
}

it.each(["SIGINT", "SIGTERM"])("a command ends on %s, once its renames have", async (signal) => {
  const own = project(FILES, { env: { NODE_OPTIONS: signalledMidway(signal).join(" ") } });
  expect(await command(own, ["fix", "."])).toMatchObject({ signal });
  expectAllChanged(own);
});

it.each(["SIGINT", "SIGTERM"])("the server ends on %s, once its renames have", async (signal) => {
  const own = project(FILES);
  const { client, pid } = await connect(own, { nodeFlags: signalledMidway(signal) });
  await Promise.allSettled([client.callTool({ name: "fix", arguments: { path: "." } })]);
  await expect.poll(() => isAlive(pid), { timeout: 20_000 }).toBe(false);
  expectAllChanged(own);
});

it("a read-only file is refused, and no file of the change is replaced", async () => {
  const { root, call, read } = project(FILES);
  const path = join(root, "b.mthds");
  chmodSync(path, 0o444);
  const { ino } = statSync(path);
  const refusal = { success: false, error_domain: "config", message: `'${path}' is read-only.` };
  expect(await call("fix", { path: "." })).toMatchObject(refusal);
  expect(await call("assemble", { domain: "d", output: "b.mthds", overwrite: true })).toMatchObject(refusal);
  expect(Object.fromEntries(readdirSync(root).map((name) => [name, read(name)]))).toEqual(FILES);
  expect(statSync(path).ino).toBe(ino);
});
