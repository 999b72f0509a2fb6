// Two promises: a program written against a release keeps working, and what a release stored still opens.
// scripts/release/record.ts wrote each folder of promises/ with the release itself. Never edit one.
import { appendFileSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { parse } from "smol-toml";
import { beforeAll, describe, expect, it } from "vitest";
import { offerOf } from "../../scripts/release/offer.js";
import { OBSERVED_RUNS, stage } from "../../scripts/release/stage.js";

const KEPT = "test/project/promises";
const releases = readdirSync(KEPT).filter((name) => /^[0-9a-f]{7}$/.test(name));
const read = (...path) => readFileSync(join(...path), "utf8");

function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [path.slice(folder.length), read(path)]));
}

it("the first release is kept", () => expect(releases).toContain("5cb6bdb"));

it("a program written against the first release's types compiles", async () => {
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node";
  const compiled = await execa("node_modules/.bin/tsc", [`${KEPT}/program.ts`, ...flags.split(" ")], { reject: false });
  expect(compiled).toMatchObject({ stdout: "", exitCode: 0 });
});

describe("nothing is dropped", () => {
  let offered: Set<string>;
  beforeAll(async () => {
    offered = new Set(await offerOf(".", stage(".")));
  }, 300_000);

  it.each(releases)("of what %s offers", (release) => {
    const promised = read(KEPT, release, "offer.txt").trimEnd().split("\n");
    expect(promised.filter((fact) => !offered.has(fact))).toEqual([]);
  });
});

describe.each(releases)("what %s stored", (release) => {
  const [keptProject, keptCache] = [join(KEPT, release, "project"), join(KEPT, release, "cache")];

  function restored({ withCache }) {
    const own = stage(".");
    const cache = join(own.home, ".mthds/packages");
    cpSync(keptProject, own.root, { recursive: true });
    if (withCache) cpSync(keptCache, cache, { recursive: true });
    return { ...own, cache, ask: async (line) => JSON.parse((await own.command(line)).text) };
  }

  it("installs, validates and runs with no git host, and nothing is rewritten", async () => {
    const { ask, root, cache } = restored({ withCache: true });
    expect(await ask("pkg install")).toMatchObject({ success: true, packages: [{ fetched: false }] });
    expect(await ask("pkg validate")).toMatchObject({ is_valid: true });
    expect((await ask("methods --cache")).methods).toContainEqual(expect.objectContaining({ name: "greetings" }));
    expect(await ask('run . --inputs {"guest":"Ada"}')).toMatchObject({
      output: { content: { text: "Welcome, Ada" } },
    });
    expect(filesIn(root)).toEqual(filesIn(keptProject));
    expect(filesIn(cache)).toMatchObject(filesIn(keptCache));
  });

  it("fills an empty cache from the lock file, and locking again renews only the fingerprint", async () => {
    const { ask, publishLibrary, root, cache } = restored({ withCache: false });
    await publishLibrary();
    expect(await ask("pkg install")).toMatchObject({ success: true, packages: [{ fetched: true }] });
    expect(filesIn(cache)).toMatchObject(filesIn(keptCache));
    expect(read(root, "methods.lock")).toBe(read(keptProject, "methods.lock"));
    expect(await ask("pkg lock")).toMatchObject({ success: true, changes: [] });
    // The kept fingerprint is not the standard's.
    const [[address, kept]] = Object.entries(parse(read(keptProject, "methods.lock")));
    expect(parse(read(root, "methods.lock"))).toEqual({
      [address]: { ...kept, fingerprint: expect.stringMatching(/^[0-9a-f]{64}$/) },
    });
  });

  it("still guards the cache entry with the lock file's digest", async () => {
    const { ask, cache } = restored({ withCache: true });
    appendFileSync(join(cache, "git.example/acme/greetings/1.2.0/greetings.mthds"), "# changed\n");
    expect(await ask("pkg install")).toMatchObject({ success: false, error_type: "IntegrityError" });
  });

  it("adds to the observer log, in lines that a reader of the old ones can read", async () => {
    const { command, root } = restored({ withCache: true });
    for (const line of OBSERVED_RUNS) await command(line);
    const [before, after] = [read(keptProject, "log/events.jsonl"), read(root, "log/events.jsonl")];
    const events = (text) => text.trimEnd().split("\n").map(JSON.parse);
    const anyText = expect.any(String);
    const expected = events(before).map(({ error, ...event }) => ({
      ...event,
      ...(error && { error: { ...error, message: anyText } }),
      time: anyText,
      run_id: anyText,
    }));
    expect(after.slice(0, before.length)).toBe(before);
    expect(events(after.slice(before.length))).toMatchObject(expected);
  });
});
