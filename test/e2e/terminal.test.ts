import { renameSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, it, onTestFinished } from "vitest";
import { typicalBundle } from "../../bench/speed/methods.js";
import { EXAMPLES } from "../../src/cli/examples.js";
import { fields } from "../../src/cli/text/fields.js";
import { table } from "../../src/cli/text/layout.js";
import { styleOf } from "../../src/cli/text/style.js";
import { heldFolder } from "../support/held-folder.js";
import { CLI, command } from "../support/process.js";
import { project } from "../support/project.js";

const GOOD = typicalBundle(0);
const BAD = GOOD.replace('pipe = "report"', 'pipe = "reprot"');
const ESC = "\x1b";
const hasScript = process.platform === "linux" && !(await execa("script", ["--version"], { reject: false })).failed;

/** The command under a pseudo-terminal, which util-linux's `script` gives it. */
function onTerminal({ root, env }, line, more = {}) {
  const shell = `stty cols 120; "$NODE" "$CLI" ${line}`;
  const options = { cwd: root, extendEnv: false, reject: false, stdin: "ignore" };
  const own = { ...env, TERM: "xterm", NODE: process.execPath, CLI, ...more };
  return execa("script", ["-qec", shell, "/dev/null"], { ...options, env: own });
}

/** Starts a command that watches, and gives a function for all that it has printed. */
function watched({ root, env }, ...args) {
  const options = { cwd: root, env, all: true, reject: false };
  const watching = execa(process.execPath, [CLI, ...args, "--watch", "--text"], options);
  onTestFinished(() => void watching.kill());
  let printed = "";
  watching.all.on("data", (chunk) => {
    printed += chunk;
  });
  return () => printed;
}

async function text(own, ...args) {
  const { stdout, stderr } = await command(own, [...args, "--text"]);
  return stdout + stderr;
}

it.runIf(hasScript)("a terminal gets text in colour, unless NO_COLOR or --json says otherwise", async () => {
  const own = project({ "b.mthds": BAD });
  const [coloured, plain, json] = await Promise.all([
    onTerminal(own, "validate b.mthds"),
    onTerminal(own, "validate b.mthds", { NO_COLOR: "1" }),
    onTerminal(own, "validate b.mthds --json"),
  ]);
  expect([coloured.exitCode, coloured.stdout]).toEqual([1, expect.stringContaining(`${ESC}[31merror:`)]);
  expect(plain.stdout).not.toMatch(/\[\d+m/);
  expect(plain.stdout).toMatch(/b\.mthds:\d+:\d+: error: .*\r\n.*pipe = "reprot".*\r\n +\^\r\n {2}hint: /);
  expect(json.stdout.replaceAll("\r", "").trim()).toBe((await command(own, ["validate", "b.mthds"])).stderr);
  expect((await onTerminal(own, "valdate", { NO_COLOR: "1" })).stdout).toMatch(/^error: .*\r\n.*mean 'validate'/);
});

it.runIf(hasScript)("a terminal shows progress while a command waits, and clears it", async () => {
  const held = heldFolder();
  const running = onTerminal(held, "fix b.mthds --unsafe", { NO_COLOR: "1" });
  let printed = "";
  running.stdout.on("data", (chunk) => {
    printed += chunk;
  });
  await expect.poll(() => printed).toContain("fix b.mthds (");
  held.release();
  const last = (await running).stdout.split(`\r${ESC}[K`).at(-1);
  expect(last).toMatch(/^--- .*b\.mthds: valid/s);
});

it("prints each command's result for a person", async () => {
  const own = project({ "m/b.mthds": GOOD, "bad/b.mthds": BAD });
  const rename = '[{"op":"rename","target":"pipe.chase","to":"remind"}]';
  const cases = [
    [
      ["run", "m", "--mock-inputs"],
      /^✓ review .*\n├─ ✓ .*\n│ {2}├─ .*└─ ✓ report .*Output native\.Text\n {2}# Report 0/ms,
    ],
    [["run", "m"], /error: .*documents.*\n {2}hint: /],
    [["fix", "bad", "--preview", "--unsafe"], /^-.*"reprot".*\n\+.*"report".*Would change bad.b\.mthds/ms],
    [["edit", "m", "--changes", rename], /^\+\[pipe\.remind\]$.*^m: valid/ms],
    [["graph", "m", "--format", "mermaid"], /^flowchart .*\n/],
    [["inputs", "m"], /^ {2}documents +native\.Document\[\] +yes$/m],
    [["methods", "m", "--uses", "pipe.report"], /^m.b\.mthds:\d+:\d+: declaration$/m],
    [["fmt", "m"], /^1 of 1 file changed\.$/m],
    [["fmt", "m", "--check"], /^1 file checked: nothing to format\.$/],
    [["models"], /^ {2}\$retrieval +llm +\S+$/m],
    [["methods", "m"], /NAME +IS VALID +PATH +DESCRIPTION\n {2}invoices +yes +m +Read/],
    [["types", "m", "--target", "typescript"], /^export (?:type|interface) Invoice\b/m],
    [["concept", '{"concept_code":"A","description":"d"}'], /^\[concept/],
    [["assemble", "--domain", "d", "-o", "d.mthds"], /^Wrote d\.mthds$/m],
    [["pkg", "init", "m", "--address", "example.com/a/b"], /address: example\.com\/a\/b/],
    [["doctor"], /^read only: no$/m],
  ];
  for (const [args, expected] of cases) expect(await text(own, ...args), args[0]).toMatch(expected);
});

it("shows how to take an unsafe fix, and takes it so", async () => {
  const own = project({ "b.mthds": GOOD.replace("@pages", "pages") });
  const [, id] = /unsafe fix \(fix --apply (\w+)\): /.exec(await text(own, "validate", "b.mthds"));
  await text(own, "fix", "b.mthds", "--apply", id);
  expect(own.read("b.mthds")).toBe(GOOD);
});

it("tests again on a save, and shows the case that now fails", async () => {
  const own = project({ "m/b.mthds": GOOD });
  expect(await text(own, "test", "m", "--generate")).toMatch(/^✓ .*^m: \d+ passed, 0 failed\. Covered: 7 of 7 pipes/ms);
  const printed = watched(own, "test", "m");
  await expect.poll(printed).toContain("watching");
  own.write({ "m/b.mthds": GOOD.replace('model = "$retrieval"', 'model = "$writing-factual"') });
  await expect.poll(printed).toMatch(/^✗ .*^m.\S+\.test\.toml:\d+:\d+: failed: .*writing-factual/ms);
  expect((await command(own, ["test", "m"])).exitCode).toBe(1);
});

it("shows users' control codes, and sends none", async () => {
  const codes = String.raw`\u001b[2J\u009b\u0007\r\u202e`;
  const hostile = GOOD.replace("# Report", codes).replace("Read invoices", codes);
  const name = `a${ESC}[2J.mthds`;
  const own = project({ "m/b.mthds": hostile, [name]: BAD.replace('"reprot", result = "report" },', `$& # \x9b2J`) });
  const lines = [
    ["run", "m", "--mock-inputs", "--with-memory"],
    ["methods"],
    ["validate", name],
    ["fix", name],
    [name],
  ];
  const printed = await Promise.all(lines.map((args) => text(own, ...args)));
  expect(printed.filter((one) => /[^\P{Cc}\n]|\u202e/u.test(one) || !one.includes("␛[2J"))).toEqual([]);
});

it("aligns wide characters, and prints the fields of a result that it does not know", () => {
  const style = { ...styleOf("stdout"), cyan: String, dim: String, width: 80 };
  expect(
    table(
      [
        ["日本", "a"],
        ["abc", "b"],
      ],
      style,
    ),
  ).toBe("日本  a\nabc   b");
  expect(fields({ success: true, passed: 2, failures: [{ name: "a", line: 3 }], none: [] }, style)).toBe(
    "passed: 2\nfailures:\n  NAME  LINE\n  a     3",
  );
});

it.each(Object.entries(EXAMPLES))(
  "%s has a line on each flag, and examples that use only those",
  async (name, examples) => {
    const { stdout } = await command(project(), ["help", name]);
    const rows = stdout.split("\n").filter((line) => line.startsWith("  --"));
    expect(rows.filter((row) => !/\S {2,}\S/.test(row.trim()))).toEqual([]);
    const flags = rows.flatMap((row) =>
      row
        .trim()
        .split("  ")[0]
        .match(/--?[\w-]+/g),
    );
    const used = examples.flatMap((line) => line.replaceAll(" --no-", " --").match(/(?<= )--?[a-zA-Z][\w-]*/g) ?? []);
    expect(flags).toEqual(expect.arrayContaining([...used, "--json"]));
    expect(stdout).toContain(`mthds-mcp ${examples[0]}`);
  },
);

it("validates again on each save, however the editor writes, and not for its own page", async () => {
  const own = project({ "m/b.mthds": GOOD });
  const printed = watched(own, "validate", "m", "--graph");
  const verdicts = () => printed().match(/^m: (?:valid|\d+ error)/gm);
  const replace = (name, content) => {
    own.write({ "m/.swap": content });
    renameSync(join(own.root, "m/.swap"), join(own.root, name));
  };
  await expect.poll(verdicts).toEqual(["m: valid"]);
  replace("m/b.mthds", BAD);
  await expect.poll(verdicts).toEqual(["m: valid", "m: 1 error"]);
  replace("m/b.mthds", GOOD);
  await expect.poll(verdicts).toEqual(["m: valid", "m: 1 error", "m: valid"]);
  replace("m/new.mthds", "domain = ");
  await expect.poll(verdicts).toEqual(["m: valid", "m: 1 error", "m: valid", "m: 1 error"]);
});
