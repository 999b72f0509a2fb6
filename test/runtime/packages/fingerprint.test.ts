import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { crateOf } from "../../../src/runtime/packages/crate.js";
import { fingerprintOf } from "../../../src/runtime/packages/fingerprint.js";
import { inlineFolder } from "../../../src/runtime/workspace/folder.js";
import { readTree } from "../../../src/runtime/workspace/tree.js";
import { bundle, CONCEPTS, llm, manifest, sequence, step, TEXT } from "../../support/methods.js";

const treeOf = (files, dependency) => readTree(inlineFolder(new Map(Object.entries(files))), () => dependency);
const crate = (...args) => JSON.parse(JSON.stringify(crateOf(treeOf({ "b.mthds": bundle(...args) }))));

it("hashes the canonical JSON of the normalized crate", () => {
  const tree = treeOf({ "b.mthds": bundle({ a: llm({}, "Number[1]", { prompt: "é" }) }) });
  const payload =
    '{"concepts":{"native.Number":{"description":"A number","structure":{"number":{"description":"The number","required":true,"type":"number"}}}},' +
    '"domains":{"d":{"code":"d"}},"pipes":{"d.a":{"description":"d","output":"native.Number","prompt":"é","type":"PipeLLM"}}}';
  expect(fingerprintOf(tree)).toBe(createHash("sha256").update(payload).digest("hex"));
});

it("holds exactly the natives that are reached", () => {
  expect(Object.keys(crate({ a: llm({}, "Page[]") }).concepts).sort()).toEqual(
    ["Image", "Page", "Text", "TextAndImages"].map((code) => `native.${code}`),
  );
});

it("flattens a refined structure with its hints, keeps a link to a native, and invents no structure", () => {
  const { concepts } = crate({}, { ...CONCEPTS, Card: { ...CONCEPTS.Card, hints: { intent: "label" } }, Idea: {} });
  expect(concepts["d.Gold"]).toEqual({
    description: "d",
    hints: { intent: "label" },
    structure: CONCEPTS.Card.structure,
  });
  expect(concepts["d.Poem"]).toEqual({ description: "d", refines: "native.Text" });
  expect(concepts["d.Idea"]).toEqual({ description: "d" });
  expect(concepts["d.Hand"].structure.cards.item_concept_ref).toBe("d.Card");
});

it("keys a dependency by its address, and keeps the hints of a slot", () => {
  const hinted = { t: { concept: "Text", hints: { intent: "prose" } } };
  const files = {
    "METHODS.toml": manifest(
      "git.example/a/app",
      '[dependencies]\nk = { address = "git.example/a/kit", version = "1.0.0" }\n',
    ),
    "b.mthds": bundle({ m: sequence(hinted, "Text", step("k->d.say", "x")) }),
  };
  const { pipes, domains } = crateOf(treeOf(files, treeOf({ "k.mthds": bundle({ say: llm(TEXT) }) })));
  expect(pipes["d.m"]).toMatchObject({
    inputs: { t: { concept: "native.Text", hints: { intent: "prose" } } },
    steps: [{ pipe: "git.example/a/kit::d.say" }],
  });
  expect([Object.keys(pipes), Object.keys(domains)]).toEqual([
    ["d.m", "git.example/a/kit::d.say"],
    ["d", "git.example/a/kit::d"],
  ]);
});
