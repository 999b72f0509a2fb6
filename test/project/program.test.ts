import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { execa } from "execa";
import { expect, it } from "vitest";
import { typicalBundle } from "../../bench/speed/methods.js";
import { cacheOf, ProgramLoader } from "../../src/cli/program.js";
import * as library from "../../src/index.js";
import { CLI } from "../support/process.js";
import { folder } from "../support/project.js";

function load(root) {
  const loader = new ProgramLoader(join(root, "cli.js"));
  const { word } = loader.load("a.cjs");
  return { word, part: [...loader.parts.values()][0] };
}

it("uses bytecode only with the very source that it was made from", () => {
  const root = folder({ "a.cjs": 'exports.word = "old";' });
  writeFileSync(join(root, "a.cjs.cache"), cacheOf(load(root).part));
  expect(load(root)).toMatchObject({ word: "old", part: { hasBytecode: true } });
  writeFileSync(join(root, "a.cjs"), 'exports.word = "new";');
  expect(load(root)).toMatchObject({ word: "new", part: { hasBytecode: false } });
});

it("compiles a part whose cache is cut short", () => {
  const root = folder({ "a.cjs": 'exports.word = "whole";' });
  writeFileSync(join(root, "a.cjs.cache"), cacheOf(load(root).part).subarray(0, 40));
  expect(load(root).word).toBe("whole");
});

const SPY = `const fs = require("node:fs"), { readFileSync } = fs;
fs.readFileSync = (path, ...rest) => (/\\.cjs$/.test(path) && fs.writeSync(2, path + "\\n"), readFileSync(path, ...rest));`;

async function loadedBy(args, input) {
  const root = folder({ "spy.cjs": SPY, "m.mthds": typicalBundle(0) });
  const options = { cwd: root, env: { HOME: root }, input };
  const { stderr } = await execa(process.execPath, ["-r", "./spy.cjs", CLI, ...args], options);
  return stderr
    .split("\n")
    .map((path) => readFileSync(path, "latin1"))
    .join("");
}

it("loads no other tool, server or library for a piped validate", async () => {
  const loaded = await loadedBy(["validate", "m.mthds"]);
  const has = (name) => loaded.includes(name);
  expect(["validateTool=", "fixTool=", "StdioTransport=", "ExecaError"].filter(has)).toEqual(["validateTool="]);
});

it("has its libraries in dist/, but for those that it loads on use", async () => {
  const root = folder({ "m.mthds": typicalBundle(0).replace("$invoice.vendor", "$invoce.vendor") });
  cpSync("dist", join(root, "dist"), { recursive: true });
  const { stdout } = await execa(process.execPath, ["dist/cli.js", "fix", "m.mthds", "--unsafe"], { cwd: root });
  expect(JSON.parse(stdout)).toMatchObject({ validation: { is_valid: true } });
});

it("exports the library from dist/index.js too", async () => {
  const script = `import * as all from ${JSON.stringify(resolve("dist/index.js"))}; console.log(Object.keys(all).join(" "))`;
  const { stdout, stderr } = await execa(process.execPath, ["--input-type=module", "-e", script]);
  expect(stdout.split(" ")).toEqual(expect.arrayContaining(Object.keys(library)));
  expect(stderr).toBe("");
});
