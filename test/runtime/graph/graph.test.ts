import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { typicalBundle } from "../../../bench/speed/methods.js";
import { bundle, condition, llm, TEXT } from "../../support/methods.js";
import { inline, project } from "../../support/project.js";

const MARKUP = '</script><img src=x onerror="window.hit=1"> "]; click n1 `x` %%\n--> \u001b[2J';
const hostile = bundle(
  {
    m: condition(TEXT, "Text", "t", { [MARKUP]: "a" }),
    a: { ...llm({}, "Text", { prompt: MARKUP.replace("%%", "") }), description: MARKUP },
  },
  {},
  { main_pipe: "m" },
);

it("draws steps, groups and the concepts between them", async () => {
  const { drawing } = await inline("graph", typicalBundle(0));
  expect(drawing.split("\n").slice(1, 5)).toEqual([
    "review [PipeSequence] -> Text",
    "|-- for each document in documents: read_one [PipeSequence] -> invoices: Invoice[]",
    "|   |-- extract [PipeExtract] (document: Document) -> pages: Page[]",
    "|   `-- parse [PipeLLM] (pages: Page[]) -> invoice: Invoice",
  ]);
  const { nodes, edges } = (await inline("graph", typicalBundle(0), { format: "json" })).graph;
  const name = (id) => nodes.find((node) => node.id === id).label;
  expect(edges.map(({ from, to, concept }) => `${name(from)} ${concept} ${name(to)}`)).toEqual(
    expect.arrayContaining(["extract Page[] parse", "parse Invoice chase", "route Note[] report"]),
  );
  expect((await inline("graph", typicalBundle(0), { format: "mermaid" })).drawing).toMatch(
    /^flowchart TD\n.*subgraph n1\["review/s,
  );
});

it("keeps markup as text in Mermaid and ASCII", async () => {
  const { drawing } = await inline("graph", hostile, { format: "mermaid" });
  expect(drawing.replace(/"[^"\n<>`%]*(?:<br>[^"\n<>`%]*)?"/g, "")).not.toMatch(/["<`%]|click/);
  expect((await inline("graph", hostile)).drawing.split("\n").join("")).not.toMatch(/\p{Cc}/u);
});

it("writes dry_run.html beside the bundle, and over no file of the user's", async () => {
  const { call, root, read } = project({ "m/b.mthds": typicalBundle(0), "notes.html": "mine" });
  for (const [name, more] of [
    ["validate", {}],
    ["run", { mock_inputs: true }],
  ]) {
    expect((await call(name, { path: "m", graph: true, ...more })).graph_files).toEqual({
      graph_html: join(root, "m/dry_run.html"),
    });
  }
  expect(await call("graph", { path: "m", output: "m/dry_run.html" })).toMatchObject({ success: true });
  expect(await call("graph", { path: "m", output: "notes.html" })).toMatchObject({ error_type: "FileExistsError" });
  expect(read("notes.html")).toBe("mine");
});

const browserPath = [
  process.env.CHROMIUM_PATH,
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
].find((path) => path && existsSync(path));
if (!browserPath) console.warn("Skipped the browser test: no Chromium was found. Set CHROMIUM_PATH to run it.");

it.skipIf(!browserPath)("the page works offline in a browser", async () => {
  const { graph_files } = await project({ "b.mthds": hostile }).call("graph", { path: ".", format: "html" });
  const browser = await chromium.launch({ executablePath: browserPath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true, colorScheme: "light" });
  const [requests, problems] = [[], []];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => problems.push(error)).on("console", (message) => problems.push(message.text()));
  await page.goto(pathToFileURL(graph_files.graph_html).href);

  await page.click('[data-id="n0"]');
  expect(await page.textContent("#panel h2")).toBe("t");
  await page.click('[data-pipe="d.a"]');
  expect(await page.locator("#panel pre").allTextContents()).toEqual([
    MARKUP,
    "Text",
    MARKUP.replace("%%", ""),
    expect.stringContaining("mock"),
  ]);
  expect(await page.locator("img").count()).toBe(0);

  const views = [];
  const look = async () => views.push(await page.getAttribute("#view", "transform"));
  await look();
  await page.click("#in");
  await look();
  await page.mouse.move(20, 200);
  await page.mouse.down();
  await page.mouse.move(90, 260);
  await page.mouse.up();
  await look();
  await page.click("#fit");
  await look();
  expect([new Set(views).size, views[3]]).toEqual([3, views[0]]);

  const paper = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const light = await paper();
  await page.click("#theme");
  expect(await paper()).not.toBe(light);
  expect([requests.length, problems]).toEqual([1, []]);
});
