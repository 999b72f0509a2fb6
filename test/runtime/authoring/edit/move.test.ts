import { expect, it } from "vitest";
import { bundle, llm, manifest, sequence, step, TEXT } from "../../../support/methods.js";
import { project } from "../../../support/project.js";
import { BUNDLE, dataOf, edit, edited, SHOP } from "./shop.js";

const move = (target, to) => ({ op: "move", target, to });
const OTHER = { "style.mthds": 'domain = "style"\n' };

it("makes a new bundle of the same domain, and takes the comments along", async () => {
  const { call, read } = project(SHOP);
  const changes = [
    move("pipe.read_bill", "parts/read.mthds"),
    move("concept.Line", "parts/read.mthds"),
    move("concept.Note", "parts/read.mthds"),
  ];
  expect((await call("edit", { path: ".", changes })).validation.is_valid).toBe(true);
  const made = read("parts/read.mthds");
  for (const words of [
    "# Calls a model.\n[pipe.read_bill]",
    "# One line of a bill.\n[concept.Line]",
    "# Plain text.\n[concept.Note]",
  ])
    expect(made).toContain(words);
  expect(read("bundle.mthds").match(/#.*/g)).toEqual(["# The shop's method.", "# Read it first."]);
  expect(
    (await call("edit", { path: ".", changes: [{ op: "format", file: "parts/read.mthds" }] })).changed_files,
  ).toEqual([]);
});

it("requalifies both ways across domains, and moving back restores the data", async () => {
  const files = { ...SHOP, ...OTHER };
  const there = await edited(files, move("pipe.both", "style.mthds"), move("concept.Line", "style.mthds"));
  const { "bundle.mthds": shop, "style.mthds": style } = dataOf(there);
  expect([shop.pipe.go.steps[2].pipe, shop.pipe.name_line.inputs.line]).toEqual(["style.both", "style.Line"]);
  expect(style.pipe.both).toMatchObject({
    inputs: { bill: "shop.Bill" },
    output: "shop.Both",
    branches: [{ pipe: "shop.list_lines" }, { pipe: "shop.list_lines" }],
  });
  expect(dataOf(await edited(there, move("pipe.both", "bundle.mthds"), move("concept.Line", "bundle.mthds")))).toEqual(
    dataOf(files),
  );
});

it("moves an export, and exports what another domain now calls", async () => {
  const exports = 'main_pipe = "go"\n[exports.shop]\npipes = ["go", "route"]\n';
  const files = await edited(
    { ...SHOP, ...OTHER, "METHODS.toml": manifest("example.com/a/shop", exports) },
    move("pipe.route", "style.mthds"),
  );
  expect(dataOf(files)["METHODS.toml"].exports).toEqual({
    shop: { pipes: ["go", "thank"] },
    style: { pipes: ["route"] },
  });
});

it("takes main_pipe along", async () => {
  const data = dataOf(await edited({ ...SHOP, ...OTHER }, move("pipe.go", "style.mthds")));
  expect([data["bundle.mthds"].main_pipe, data["style.mthds"].main_pipe]).toEqual([undefined, "go"]);
});

it("a pipe keeps its domain's system prompt, and is warned of another's", async () => {
  const files = {
    "a.mthds": bundle({ a: llm() }, {}, { system_prompt: "Be brief" }),
    "b.mthds": bundle({ b: llm() }, {}, { domain: "e" }),
  };
  expect(dataOf(await edited(files, move("pipe.a", "b.mthds")))["b.mthds"].pipe.a.system_prompt).toBe("Be brief");
  expect((await edit(files, move("pipe.b", "a.mthds"))).warnings).toMatchObject([
    { error_type: "system_prompt_gained" },
  ]);
});

it.each([
  [
    { "b.mthds": bundle({ thank: llm(TEXT) }) },
    { ...move("pipe.thank", "b.mthds"), file: "bundle.mthds" },
    "the name is in use",
  ],
  [
    { "b.mthds": bundle({ m: sequence({}, "Text", step("a", "x")), a: llm() }, {}, { main_pipe: "m" }) },
    move("pipe.go", "b.mthds"),
    "a main_pipe of its own",
  ],
  [
    { "b.mthds": bundle({ a: llm() }, {}, { main_pipe: "a" }) },
    move("pipe.go", "c.mthds"),
    "no longer be the method's main pipe",
  ],
  [{ "b.mthds": "domain = " }, move("pipe.go", "b.mthds"), "until it can be read"],
  [{}, move("pipe.go", "../b.mthds"), "cannot name a bundle"],
  [{}, move("pipe.go", "b.txt"), "cannot name a bundle"],
  [{}, move("pipe.go.steps.0", "b.mthds"), "is not a pipe or a concept"],
])("refuses, case %#", async (more, change, reason) => {
  expect((await edit({ ...SHOP, ...more }, change)).message).toContain(reason);
});

it("never replaces a file that the method leaves out, nor parts a bundle that was named alone", async () => {
  const { call, read } = project({ ...SHOP, ".gitignore": "old.mthds\n", "old.mthds": "# Mine\n" });
  expect((await call("edit", { path: ".", changes: [move("pipe.thank", "old.mthds")] })).success).toBe(false);
  expect((await call("edit", { path: "bundle.mthds", changes: [move("pipe.thank", "new.mthds")] })).hint).toContain(
    "folder",
  );
  expect([read("bundle.mthds"), read("old.mthds")]).toEqual([BUNDLE, "# Mine\n"]);
});
