import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { bundle, llm, manifest, sequence, step, TEXT, template } from "../../support/methods.js";
import { folder, project, writeFiles } from "../../support/project.js";

export const at = (name) => `git.example/acme/${name}`;
export const needs = (table) =>
  `[dependencies]\n${Object.entries(table)
    .map(([name, version]) => `${name} = { address = "${at(name)}", version = "${version}" }\n`)
    .join("")}`;

/** A project whose git, by the user's own `insteadOf`, finds every address among real local repositories. */
export function world(files) {
  const [own, remotes] = [project(files, { env: { GIT_CONFIG_NOSYSTEM: "1", GIT_ALLOW_PROTOCOL: "file" } }), folder()];
  writeFiles(own.home, {
    ".gitconfig": `[user]\nname = test\nemail = test@example.com\n[url "file://${remotes}/"]\ninsteadOf = https://git.example/acme/\n`,
  });
  const publish = (
    name,
    version,
    {
      dependencies = {},
      pipes = { say: template(TEXT, `${name} ${version}: $t`), secret: llm() },
      more = {},
      before = (_root) => {},
    } = {},
  ) => {
    const cwd = join(remotes, `${name}.git`);
    writeFiles(cwd, {
      "METHODS.toml": manifest(at(name), needs(dependencies), version),
      "main.mthds": bundle(pipes, { Note: { refines: "Text" } }, { main_pipe: "say" }),
      ...more,
    });
    before(cwd);
    for (const args of [
      ["init", "-q"],
      ["add", "-A"],
      ["commit", "-qm", version],
      ["tag", "-fam", version, `v${version}`],
    ])
      execFileSync("git", args, { cwd, env: own.env, stdio: "ignore" });
  };
  return {
    ...own,
    remotes,
    publish,
    act: (action, args) => own.call("package", { action, ...args }),
    cached: (...path) => join(own.home, ".mthds/packages/git.example/acme", ...path),
  };
}

export const relay = { say: sequence(TEXT, "Text", step("base->d.say", "t")) };
export const consumer = (dependencies) => ({
  "METHODS.toml": manifest(at("app"), `main_pipe = "m"\n${needs(dependencies)}`),
  "main.mthds": bundle({ m: sequence(TEXT, "Text", step("base->d.say", "x")) }, {}, { main_pipe: "m" }),
});
