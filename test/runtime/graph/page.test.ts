import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { inBrowser, newPage } from "../../support/browser.js";
import { bundle, condition, llm, operator, sequence, step, TEXT } from "../../support/methods.js";
import { project } from "../../support/project.js";
import { CLAIMS } from "./claims.js";
import { hostile, MARKUP } from "./markup.js";

async function open(text, options, others = {}) {
  const result = await project({ "b.mthds": text, ...others }).call("graph", { path: ".", format: "html" });
  expect(result).toMatchObject({ success: true });
  const page = await newPage(options);
  await page.goto(pathToFileURL(result.graph_files.graph_html).href);
  return page;
}

const node = (code) => `[data-pipe$=".${code}"]`;
const names = (page, selector) => page.locator(`${selector} > .name`).allTextContents();
const section = (page, title) => page.locator(`#panel section:has(h3:text-matches("^${title}"))`);
const rectangles = (page, selector) =>
  page.$$eval(selector, (all) => all.map((one) => one.getBoundingClientRect().toJSON()));
const holds = (outer, inner) =>
  inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom;
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const scaleOf = async (page) => Number(/scale\((.*)\)/.exec(await page.getAttribute("#view", "transform"))[1]);
const press = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

inBrowser("shows 31 pipes whole and apart on a small laptop, with no data wires", async () => {
  const page = await open(CLAIMS);
  const [[chart], cards] = [await rectangles(page, "#chart"), await rectangles(page, ".card > .outline:not(.behind)")];
  expect(await page.locator("[data-pipe]").count()).toBe(30);
  expect(cards.filter((card) => !holds(chart, card))).toEqual([]);
  expect(cards.filter((a) => cards.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  expect(await scaleOf(page)).toBeGreaterThan(0.7);
  expect(await page.locator(".wire").count()).toBe(0);
  expect(await page.locator(`${node("parse_claim")} text`).allTextContents()).toEqual([
    "parse_claim",
    "→ Claim",
    "$retrieval",
  ]);
  expect(await page.locator("#view .role").allTextContents()).toEqual(
    expect.arrayContaining(["for each photo in photos", "if pay", "if refuse", "if ask", "otherwise"]),
  );
});

inBrowser("gives each type that is drawn a look of its own in the legend", async () => {
  const page = await open(CLAIMS);
  const looks = await page.$$eval("#legend li:has(svg)", (all) =>
    all.map((one) => [one.textContent, one.firstChild.innerHTML]),
  );
  expect(looks.map(([label]) => label)).toEqual(
    expect.arrayContaining(["language model", "structure", "judge", "condition"]),
  );
  expect([looks.length, new Set(looks.map(([, drawn]) => drawn)).size]).toEqual([13, 13]);
});

inBrowser("opens on an overview, whose links lead to steps and concepts", async () => {
  const page = await open(CLAIMS);
  expect(await section(page, "Takes").locator(".row").allTextContents()).toEqual([
    "formDocument",
    "photosImage[]",
    "policyDocument",
  ]);
  expect(await section(page, "Model calls").textContent()).toMatch(/\$vision\S+describe_photo \(for each item\)/);
  expect(await section(page, "Model calls").textContent()).not.toMatch(/print_ruling|file_note/);
  expect(await names(page, ".node:has(.mark)")).toContain("translate_ruling");
  await section(page, "Warnings").locator('button:text("translate_ruling")').dispatchEvent("click");
  expect(await names(page, ".chosen")).toEqual(["translate_ruling"]);
  expect(await section(page, "Warnings").textContent()).toContain("no-such-model");
  expect(await section(page, "Settings").textContent()).toContain("temperature = 0.2");
  await press(page, "Escape");
  await section(page, "Concepts").getByText("Damage", { exact: true }).click();
  expect(await section(page, "Fields").textContent()).toContain("part");
  expect(await names(page, ".card.match")).toEqual(["list_damage", "is_suspicious", "estimate_cost"]);
});

inBrowser("shows the data of the step in focus, also where a controller hands it on", async () => {
  const page = await open(CLAIMS);
  await page.click(node("estimate_cost"));
  expect(await page.locator("#tags text").allTextContents()).toEqual(["damages", "cover", "cost"]);
  expect(await names(page, ".card:not(.dim)")).toEqual([
    "find_cover",
    "list_damage",
    "estimate_cost",
    "decide_claim",
    "work_out_offer",
  ]);
  await page.click(node("write_offer"));
  expect(await section(page, "Gives").textContent()).toContain("to output");
  await page.click(node("quote_clause"));
  expect(await section(page, "Gives").locator(".link").allTextContents()).toEqual(["write_refusal"]);
});

inBrowser("a folded controller carries the warnings, wires and matches of its steps", async () => {
  const page = await open(CLAIMS);
  await page.click(`${node("prepare_record")} .toggle`);
  expect(await page.locator(node("translate_ruling")).count()).toBe(0);
  expect(await names(page, ".card:has(.mark)")).toContain("prepare_record");
  await page.click(node("decide_claim"));
  expect(await names(page, ".card:not(.dim)")).toContain("prepare_record");
  await press(page, "/");
  await page.keyboard.type("a plan of");
  expect([await names(page, ".match"), await page.textContent("#matches")]).toEqual([["prepare_record"], "1 found"]);
  await press(page, "Enter");
  expect(await names(page, ".chosen")).toEqual(["sketch_scene"]);
});

inBrowser("is worked by the keyboard alone", async () => {
  const page = await open(CLAIMS, { colorScheme: "light" });
  const after = async (...keys) => {
    await press(page, ...keys);
    return page.textContent("#panel h2");
  };
  expect(await after(...Array(4).fill("ArrowRight"))).toBe("read_the_file");
  expect(await after("Enter", "ArrowRight")).toBe("claim.claimant");
  expect(await after("ArrowLeft", "Enter", "ArrowRight", "ArrowRight")).toBe("scan_form");
  expect(await after("ArrowDown")).toBe("scan_policy");
  expect(await page.getAttribute(":focus", "aria-label")).toBe("scan_policy, extract");
  expect([await after("a"), await page.locator(".frame").count()]).toEqual(["read_the_file", 0]);
  expect(await after("Escape")).toBe("settle_claim");
  const paper = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const light = await paper();
  await press(page, "t");
  expect(await paper()).not.toBe(light);
});

inBrowser("zooms, pans and fits, and a drag is no click", async () => {
  const page = await open(CLAIMS);
  const views = [];
  const look = async () => views.push(await page.getAttribute("#view", "transform"));
  await look();
  await page.click("#in");
  await look();
  await page.hover(node("describe_photo"));
  await page.mouse.down();
  await page.mouse.move(90, 260);
  await page.mouse.up();
  await look();
  await page.click("#fit");
  await look();
  expect([new Set(views).size, views[3], await names(page, ".chosen")]).toEqual([3, views[0], []]);
});

inBrowser("opens a method that is too large for the window folded, and still fits it all", async () => {
  const codes = (prefix) => Array.from({ length: 16 }, (_, index) => `${prefix}_${index}`);
  const calling = (prefix) => sequence(TEXT, "Text", ...codes(prefix).map((code) => step(code, `of_${code}`)));
  const parts = codes("part").flatMap((part) => [
    [part, calling(part)],
    ...codes(part).map((code) => [code, llm(TEXT)]),
  ]);
  const page = await open(bundle({ m: calling("part"), ...Object.fromEntries(parts) }, {}, { main_pipe: "m" }));
  expect(await names(page, ".card[data-pipe]")).toEqual(codes("part"));
  await press(page, "a", "f");
  const [[chart], cards] = [await rectangles(page, "#chart"), await rectangles(page, ".card[data-pipe]")];
  expect(cards.filter((card) => holds(chart, card))).toHaveLength(256);
});

inBrowser("draws a lone pipe, a controller that is called twice, and an outcome that goes on", async () => {
  expect(await names(await open(bundle({ a: llm() })), ".card")).toEqual(["a", "output"]);
  const pipes = {
    m: sequence(TEXT, "Text?", step("twice", "x"), step("twice", "y"), step("pick", "z")),
    twice: sequence(TEXT, "Text", step("a", "inner")),
    pick: condition(TEXT, "Text?", "t", { yes: "a" }, "continue"),
    a: llm(TEXT),
  };
  const page = await open(bundle(pipes, {}, { main_pipe: "m" }));
  expect(await names(page, ".card")).toEqual(["t", "a", "twice", "a", "continue", "output"]);
  await page.click(`.card${node("twice")}`);
  await section(page, "Steps").locator("button").click();
  expect(await names(page, ".frame.chosen")).toEqual(["twice"]);
});

inBrowser("names no model for a step that calls none", async () => {
  const rows = { Row: { structure: { title: "A title" } } };
  const page = await open(bundle({ a: operator("PipeStructure", { sheet: "Document" }, "Row[]") }, rows));
  expect(await section(page, "Model calls").textContent()).toBe("Model callsNone.");
});

inBrowser("takes a step's model from the project's own deck", async () => {
  const deck = '[llm.choice_defaults]\nfor_text = "$ours"\n[llm.presets]\nours = { model = "gpt-4o" }\n';
  const page = await open(bundle({ a: llm() }), {}, { ".pipelex/inference/deck/1.toml": deck });
  expect(await page.textContent(".card .model")).toBe("gpt-4o");
});

inBrowser("keeps markup as text, with scripts on or off", async () => {
  const page = await open(hostile);
  await page.click(`${node("a")} > .name`);
  expect(await page.textContent("#panel p")).toBe(MARKUP);
  expect(await page.locator("#panel pre").allTextContents()).toEqual([
    MARKUP.replace("%%", ""),
    expect.stringContaining("mock"),
  ]);
  const plain = await open(hostile, { javaScriptEnabled: false });
  expect(await plain.textContent("pre")).toContain("</script><img");
  expect([await page.locator("img").count(), await plain.locator("img").count()]).toEqual([0, 0]);
});
