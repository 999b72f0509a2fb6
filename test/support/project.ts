import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { call } from "../../src/index.js";

export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** A folder that goes when the test ends. */
export function folder(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "mthds-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

/** A root and a home of their own, so that the developer's deck and cache have no say. */
export function project(files = {}, settings = {}) {
  const [root, home] = [folder(files), folder()];
  const env = { PATH: process.env.PATH, HOME: home, ...settings.env };
  return {
    root,
    home,
    env,
    call: (name, args, more = {}) => call(name, args, { roots: [root], ...settings, env, ...more }),
    read: (name) => readFileSync(join(root, name), "utf8"),
    write: (more) => writeFiles(root, more),
  };
}

const NOWHERE = join(tmpdir(), "mthds-test-nowhere");

/** A tool on inline text. */
export const inline = (name, method, args = {}) =>
  call(
    name,
    { ...(typeof method === "string" ? { content: method } : { files: method }), ...args },
    { roots: [NOWHERE], env: { HOME: NOWHERE } },
  );

export const tool = (name, args) => call(name, args, { roots: [NOWHERE], env: { HOME: NOWHERE } });

export const errorTypes = (result) => (result.validation_errors ?? []).map((item) => item.error_type);
export const warningTypes = (result) => (result.warnings ?? []).map((item) => item.error_type);
