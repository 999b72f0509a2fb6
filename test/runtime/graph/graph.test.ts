import { join } from "node:path";
import { expect, it } from "vitest";
import { typicalBundle } from "../../../bench/speed/methods.js";
import { inline, project } from "../../support/project.js";
import { hostile } from "./markup.js";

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
