import { join, resolve } from "node:path";
import { execa } from "execa";
import { scratchFolder, writeFiles } from "../../bench/support/folders.js";

const LIBRARY = {
  "METHODS.toml": `[package]
name = "greetings"
address = "git.example/acme/greetings"
version = "1.2.0"
description = "Greetings"

[exports.greetings]
pipes = ["greet"]
`,
  "docs/notes.md": "Cafés, in a folder.\n",
  "greetings.mthds": `domain = "greetings"

[concept]
Greeting = "Words of welcome"

[pipe.greet]
type = "PipeCompose"
description = "Greet a guest"
inputs = { guest = "Text" }
output = "Greeting"
template = "Welcome, $guest"
`,
};

export const METHOD = `domain = "desk"
main_pipe = "receive"

[pipe.receive]
type = "PipeSequence"
description = "Receive a guest"
inputs = { guest = "Text" }
output = "Text"
steps = [{ pipe = "greetings->greetings.greet", result = "greeting" }]

[pipe.share]
type = "PipeCompose"
description = "Share a cake"
inputs = { guests = "Number" }
output = "Text"
template = "{{ 12 / guests.number }} slices each"
`;

/** A project, a home and a git host of their own, for the commands of one built checkout. */
export function stage(checkout: string) {
  const [root, home, remotes] = [scratchFolder(), scratchFolder(), scratchFolder()];
  const env = { PATH: process.env.PATH ?? "", HOME: home, GIT_CONFIG_NOSYSTEM: "1", GIT_ALLOW_PROTOCOL: "file" };
  const cli = resolve(checkout, "dist/cli.js");
  writeFiles(home, {
    ".gitconfig": `[user]\nname = test\nemail = test@example.com\n[url "file://${remotes}/"]\ninsteadOf = https://git.example/acme/\n`,
  });

  /** Its dates are fixed, so that the commit is the one that a kept lock file names. */
  async function publishLibrary(): Promise<void> {
    const cwd = join(remotes, "greetings.git");
    const date = "2026-01-01T00:00:00Z";
    const git = execa({ cwd, extendEnv: false, env: { ...env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date } });
    writeFiles(cwd, LIBRARY);
    await git`git init --quiet`;
    await git`git add --all`;
    await git`git commit --quiet --message=Publish`;
    await git`git tag v1.2.0`;
  }

  /** `line` is split at its spaces. */
  async function command(line: string): Promise<{ exitCode: number | undefined; text: string }> {
    const options = { cwd: root, env, extendEnv: false, reject: false, stdin: "ignore" } as const;
    const { exitCode, stdout, stderr } = await execa(process.execPath, [cli, ...line.split(" ")], options);
    return { exitCode, text: stdout || stderr };
  }

  return { root, home, env, cli, publishLibrary, command };
}

export type Stage = ReturnType<typeof stage>;

/** The second run fails, so that the log has each kind of event. */
export const OBSERVED_RUNS = [
  'run . --observe log --inputs {"guest":"Zoé"}',
  'run . --observe log --pipe share --inputs {"guests":0}',
];
