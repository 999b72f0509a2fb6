import { basename } from "node:path";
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
