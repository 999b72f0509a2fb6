import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { bundle, llm, sequence, step, TEXT } from "../../support/methods.js";
import { folder, project } from "../../support/project.js";

export const METHOD = bundle(
  { m: sequence(TEXT, "Text[]", step("a", "x")), a: llm(TEXT, "Text[]") },
  {},
  { main_pipe: "m" },
);
export const live = (t, more = {}) => ({ path: "m", dry_run: false, inputs: { t }, ...more });

export function withAgent(files = { "m/b.mthds": METHOD }) {
  const bin = folder();
  symlinkSync(resolve("test/support/fake-agent.mjs"), join(bin, "pipelex-agent"));
  const log = join(bin, "log.json");
  const own = project(files, {
    runner: "pipelex",
    env: { PATH: `${bin}:${process.env.PATH}`, FAKE_LOG: log, MTHDS_API_KEY: "secret" },
  });
  return { ...own, started: () => (existsSync(log) ? JSON.parse(readFileSync(log, "utf8") || "null") : undefined) };
}
