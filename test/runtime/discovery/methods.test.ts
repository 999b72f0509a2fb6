import { mkdirSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { expect, it } from "vitest";
import { bundle, CONCEPTS, llm, manifest, operator, sequence, step } from "../../support/methods.js";
import { project } from "../../support/project.js";

const FILES = {
  "read/bundle.mthds": bundle(
    {
      read: sequence({ file: "Document" }, "Page[]", step("extract", "all")),
      extract: operator("PipeExtract", { file: "Document" }, "Page[]"),
    },
    {},
    { domain: "reading", main_pipe: "read", description: "Reads documents" },
  ),
  "cards/METHODS.toml": manifest("example.com/a/cards"),
  "cards/sub/bundle.mthds": bundle(
    {
      deal: llm({ page: "Page" }, "Gold"),
      score: { ...llm({ card: "Card", rule: "Text" }, "Score"), description: "Count the points" },
    },
    CONCEPTS,
    { main_pipe: "deal" },
  ),
  "broken/bundle.mthds": "domain = ",
  "flat/a.mthds": bundle({ a: llm() }, {}, { main_pipe: "a" }),
  "flat/b.mthds": bundle({ a: llm() }, {}, { main_pipe: "a" }),
};
const refs = (rows) => rows.map((row) => row.pipe_ref ?? row.concept_ref);

it("lists each method, and a broken one hides no other", async () => {
  const { call } = project(FILES);
  const { methods } = await call("methods", {});
  expect(methods.map(({ path, is_valid }) => [basename(path), is_valid])).toEqual([
    ["broken", false],
    ["cards", true],
    ["a.mthds", true],
    ["b.mthds", true],
    ["read", true],
  ]);
  expect(methods.at(-1)).toMatchObject({ description: "Reads documents", signature: "read(file: Document) -> Page[]" });
  expect(await call("methods", { limit: 2 })).toMatchObject({ omitted: { methods: 3 }, next_offset: 2 });
});

it("searches by text and by type, knowing refinement", async () => {
  const { call } = project(FILES);
  expect(refs((await call("methods", { query: "POINTS count" })).pipes)).toEqual(["d.score"]);
  expect(refs((await call("methods", { accepts: "Gold" })).pipes)).toEqual(["d.score"]);
  expect(refs((await call("methods", { produces: "example.com/a/cards::d.Card" })).pipes)).toEqual(["d.deal"]);
  expect(await call("methods", { produces: "Crad" })).toMatchObject({ hint: "Did you mean 'Card'?" });
});

it("inspects a package, and checks whether two pipes chain", async () => {
  const { call } = project(FILES);
  expect((await call("methods", { inspect: "example.com/a/cards" })).pipes).toMatchObject([
    { exported: true },
    { exported: false },
  ]);
  expect((await call("methods", { check: ["deal", "score"] })).check).toMatchObject({
    compatible: true,
    inputs: ["card"],
  });
  expect((await call("methods", { check: ["read", "deal"] })).check).toMatchObject({
    compatible: false,
    reason: expect.stringContaining("batched"),
  });
});

it("writes chains across methods, each of which validates and runs", async () => {
  const { call } = project(FILES);
  const { chains } = await call("methods", { accepts: "Document", produces: "Score" });
  expect(chains.map(({ pipes }) => pipes.join(" "))).toEqual([
    "reading.read d.deal d.score",
    "reading.extract d.deal d.score",
  ]);
  for (const { bundle: content, library_dirs } of chains) {
    expect((await call("run", { content, library_dirs, mock_inputs: true })).output.content).toHaveLength(4);
  }
  expect((await call("methods", { accepts: "Document", produces: "Score", max_depth: 2 })).chains).toEqual([]);
});

const sound = (domain) => bundle({ go: llm() }, {}, { domain, main_pipe: "go" });

it("looks into nested repositories", async () => {
  const { call, root } = project({
    "top.mthds": sound("top"),
    "one/.git/HEAD": "",
    "one/a.mthds": sound("a"),
    "one/two/.git": "gitdir: elsewhere",
    "one/two/b.mthds": sound("b"),
  });
  const { methods } = await call("methods", {});
  expect(methods.map(({ path, name, is_valid }) => [relative(root, path), name, is_valid])).toEqual([
    ["", "top", true],
    ["one", "a", true],
    ["one/two", "b", true],
  ]);
});

it("names what it cannot read, and lists the rest", async () => {
  const { call, root } = project({ "good/a.mthds": sound("a"), "odd/.gitignore": "x".repeat(5 * 2 ** 20) });
  // No permission stops the superuser, but nobody can list a folder by a name that is not its own.
  mkdirSync(Buffer.concat([Buffer.from(`${root}/bad`), Buffer.from([0xff])]));
  const { methods, skipped } = await call("methods", {});
  expect(methods).toMatchObject([{ name: "a", is_valid: true }]);
  expect(skipped.map(({ path }) => relative(root, path)).sort()).toEqual(["bad\ufffd", "odd/.gitignore"]);
});

it("blames the file at fault, and not the method beside it", async () => {
  const needy = bundle({ go: sequence({}, "Text", step("lost", "x")) }, {}, { domain: "b", main_pipe: "go" });
  const { call, root } = project({ "one/a.mthds": sound("a"), "one/z.mthds": "\n[pipe", "two/b.mthds": needy });
  expect((await call("methods", {})).methods).toMatchObject([
    { path: join(root, "one/a.mthds"), is_valid: true, problem_nearby: expect.stringMatching(/^z.mthds:2: /) },
    { is_valid: false, problem: expect.stringMatching(/^b.mthds:\d+: .*'lost'/) },
  ]);
});

it("judges a method with the bundles that it leans on, and says where they are", async () => {
  const { call } = project({
    "lib/cards.mthds": bundle({}, CONCEPTS),
    "lib/deal/b.mthds": bundle({ go: llm({}, "d.Card") }, {}, { domain: "deal", main_pipe: "go" }),
  });
  const { path, library_dirs, is_valid } = (await call("methods", {})).methods[1];
  expect([is_valid, (await call("validate", { path, library_dirs })).is_valid]).toEqual([true, true]);
});
