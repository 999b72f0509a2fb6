import type { Random } from "../random.js";
import type { Table } from "./model.js";

// Shapes that need several pipes to agree, which the generator's own nesting too seldom reaches. Each choice in one is drawn.

export interface Scene {
  readonly pipes: Readonly<Record<string, Table>>;
  readonly concepts?: Readonly<Record<string, Table>>;
  /** A file of structure classes. */
  readonly python?: string;
}

const pipe = (type: string, inputs: Table, output: string, keys: Table): Table => ({
  type: `Pipe${type}`,
  description: "A step",
  inputs,
  output,
  ...keys,
});
const sequence = (inputs: Table, output: string, ...steps: Table[]): Table =>
  pipe("Sequence", inputs, output, { steps });
const writer = (inputs: Table, output = "Text"): Table =>
  pipe("LLM", inputs, output, { prompt: ["Write.", ...Object.keys(inputs).map((name) => `@${name}`)].join("\n") });

/** A pipe that shows `path` to a model, and what it gives. */
function viewer(random: Random, inputs: Table, path: string): Table {
  const [root = path] = path.split(".");
  const prompt = random.pick([
    `See $${path}`,
    `@?${path}`,
    `{% if ${path} %}{{ ${path} }}{% endif %}`,
    `{{ ${root} | with_images }}`,
    `See $${root}`,
  ]);
  const model = random.pick(["@default-judgment", "@default-judgment-vision"]);
  return random.weighted([
    [4, pipe("LLM", inputs, "Text", { prompt })],
    [1, pipe("Compose", inputs, "Text", { template: prompt })],
    [1, pipe("ImgGen", inputs, "Image", { prompt })],
    [2, pipe("Judge", inputs, "YesNo", { prompt, model, question: "Is it fair?" })],
  ]);
}

function pages(random: Random): Scene {
  const scan = { scan: random.pick(["Document", "Image"]) };
  const cut = pipe("Extract", scan, "Page[]", random.someOf(0.6, { page_views: [true, true, false] }));
  const first = { pipe: "s_cut", result: "leaves" };
  if (random.chance(0.2)) {
    const part = random.pick([".page_view", ".page_view", ".text_and_images", ".text_and_images.text", ""]);
    const prompt = `{% for leaf in leaves %}{{ leaf${part}${random.pick([" | with_images", ""])} }}{% endfor %}`;
    const all = sequence(scan, "Text", first, { pipe: "s_see", result: "seen" });
    return { pipes: { s_all: all, s_cut: cut, s_see: pipe("LLM", { leaves: "Page[]" }, "Text", { prompt }) } };
  }
  if (random.chance(0.35)) {
    const from = `leaves.${random.pick(["page_view", "text_and_images.images"])}`;
    const see = viewer(random, { views: "Image[]" }, "views");
    const steps = [first, { from, result: "views" }, { pipe: "s_see", result: "seen" }];
    return { pipes: { s_all: sequence(scan, String(see.output), ...steps), s_cut: cut, s_see: see } };
  }
  const see = viewer(random, { leaf: "Page" }, "leaf.page_view");
  const each = { pipe: "s_see", batch_over: "leaves", batch_as: "leaf", result: "seen" };
  return { pipes: { s_all: sequence(scan, `${see.output}[]`, first, each), s_cut: cut, s_see: see } };
}

function unsetField(random: Random): Scene {
  const held = random.pick(["Image", "Image", "Document", "Page"]);
  const isSet = random.chance(0.4);
  const inputs: Table = isSet ? { given: held } : {};
  const structure = { name: "A name", part: { type: "concept", concept_ref: held, description: "A part" } };
  const see = viewer(random, { card: "SceneCard" }, held === "Page" ? "card.part.page_view" : "card.part");
  const construct = { name: "x", ...(isSet && { part: { from: "given" } }) };
  return {
    concepts: { SceneCard: { description: "A card", structure } },
    pipes: {
      s_all: sequence(
        inputs,
        String(see.output),
        { pipe: "s_make", result: "card" },
        { pipe: "s_see", result: "seen" },
      ),
      s_make: pipe("Compose", inputs, "SceneCard", { construct }),
      s_see: see,
    },
  };
}

function batchInBatch(random: Random): Scene {
  const batchOf = (branch: string, list: string, item: string, inputs: Table, result: string): Table =>
    random.chance(0.5)
      ? pipe(
          "Batch",
          inputs,
          random.weighted([
            [5, "Text[]"],
            [1, "Text"],
          ]),
          { branch_pipe_code: branch, input_list_name: list, input_item_name: item },
        )
      : sequence(inputs, "Text[]", { pipe: branch, batch_over: list, batch_as: item, result });
  const [list, item] = [random.pick(["rows", "rows", "cells"]), random.pick(["row", "row", "cell"])];
  const cells = { cells: "Text[]" };
  const own = { [item]: "Text" };
  const copy: Table[] = random.chance(0.3) ? [{ from: "done", result: "copy" }] : [];
  const steps = [{ pipe: "s_cells", result: "done" }, ...copy, { pipe: "s_sum", result: "sum" }];
  return {
    pipes: {
      s_rows: batchOf("s_row", list, item, { [list]: "Text[]", ...cells }, "sums"),
      s_row: sequence({ ...own, ...cells }, "Text", ...steps),
      s_cells: batchOf("s_cell", "cells", "cell", cells, "done"),
      s_cell: writer({ cell: "Text" }),
      s_sum: writer(own),
    },
  };
}

function routedSequences(random: Random): Scene {
  const note = { note: "Text" };
  const outcome = (): Table =>
    random.chance(0.25)
      ? writer(note)
      : sequence(note, "Text", { pipe: "s_write", ...random.someOf(0.7, { result: ["answer", "answer", "other"] }) });
  const routes = {
    outcomes: { north: "s_north", south: "s_south" },
    default_outcome: random.pick(["s_north", "s_south", "fail"]),
  };
  const reader = random.pick<Table>([{ pipe: "s_read" }, { from: "answer" }]);
  return {
    pipes: {
      s_all: sequence(note, "Text", { pipe: "s_pick", result: "answer" }, { ...reader, result: "last" }),
      s_pick: pipe("Condition", note, "Text", { expression: "note.text", ...routes }),
      s_north: outcome(),
      s_south: outcome(),
      s_write: writer(note),
      s_read: writer({ answer: "Text" }),
    },
  };
}

/** A step asks any pipe for a count, and the next takes the result at its word. */
function askedCount(random: Random): Scene {
  const note = { note: "Text" };
  const maker = random.pick([
    writer(note),
    pipe("Compose", note, "Text", { template: "$note" }),
    pipe("ImgGen", note, "Image", { prompt: "$note" }),
    pipe("Search", note, "SearchResult", { prompt: "$note" }),
    pipe("Structure", note, "Number", {}),
    pipe("Condition", note, "Text", { expression: "note.text", outcomes: { a: "s_write" }, default_outcome: "fail" }),
  ]);
  const count = random.pick<Table>([{ multiple_output: true }, { nb_output: 2 }, { nb_output: -1 }]);
  const made = String(maker.output);
  const [taker, output] = random.pick<readonly [Table, string]>([
    [{ from: "many" }, `${made}[]`],
    [{ pipe: "s_whole" }, "Text"],
    [{ pipe: "s_item", batch_over: "many", batch_as: "one" }, "Text[]"],
  ]);
  return {
    pipes: {
      s_all: sequence(note, output, { pipe: "s_make", result: "many", ...count }, { ...taker, result: "last" }),
      s_make: maker,
      s_write: writer(note),
      s_whole: writer({ many: `${made}[]` }),
      s_item: writer({ one: made }),
    },
  };
}

const CLASSES = `from typing import Optional
from pipelex.core.stuffs.structured_content import StructuredContent
from pipelex.core.stuffs.text_content import TextContent


class ScenePart(StructuredContent):
    name: str


class SceneSpare(ScenePart):
    shelf: int


class SceneWhole(StructuredContent):
`;

function parallelIntoClass(random: Random): Scene {
  const fitting = [
    ["ScenePart", "ScenePart"],
    ["Optional[ScenePart]", "SceneSpare"],
    ["SceneSpare", "SceneSpare"],
    ["list[ScenePart]", "ScenePart[]"],
    ["TextContent", "Text"],
  ] as const;
  const [type, made] = random.pick(fitting);
  const written = random.chance(0.6) ? type : random.pick(["str", ...fitting.map(([other]) => other)]);
  const described = { description: "A class" };
  return {
    concepts: { ScenePart: described, SceneSpare: described, SceneWhole: described },
    pipes: {
      s_both: pipe("Parallel", {}, "SceneWhole", { branches: [{ pipe: "s_make", result: "part" }] }),
      s_make: writer({}, made),
    },
    python: `${CLASSES}    part: ${written}\n`,
  };
}

export const someScene = (random: Random): Scene =>
  random.pick([pages, pages, unsetField, batchInBatch, routedSequences, askedCount, parallelIntoClass])(random);
