import { parse } from "smol-toml";
import { expect } from "vitest";
import { inline } from "../../../support/project.js";

export const BUNDLE = `# The shop's method.
domain = "shop"
main_pipe = "go"

[concept]
Note = "A customer's note" # Plain text.

# One line of a bill.
[concept.Line]
description = "A line"
[concept.Line.structure]
label = { type = "text", description = "What", required = true }
price = { type = "number", description = "How much", required = true }

[concept.Bill]
description = "A bill"
[concept.Bill.structure]
label = { type = "text", description = "Its title", required = true }
tone = { choices = ["warm", "cold"], description = "Its tone", required = true }
lines = { type = "list", item_type = "concept", item_concept_ref = "Line", description = "Its lines", required = true }

[concept.Both]
description = "Two texts"
[concept.Both.structure]
short = { type = "concept", concept_ref = "Text", description = "Short", required = true }
long = { type = "concept", concept_ref = "Text", description = "Long", required = true }

[pipe.go]
type = "PipeSequence"
description = "All of it"
inputs = { note = "Note" }
output = "Text"
steps = [
  # Read it first.
  { pipe = "read_bill", result = "bill" },
  { pipe = "name_line", batch_over = "bill.lines", batch_as = "line", result = "names" },
  { pipe = "both", result = "pair" },
  { from = "pair.long", result = "story" },
  { pipe = "route", result = "answer" },
]

# Calls a model.
[pipe.read_bill]
type = "PipeLLM"
description = "Read the note"
inputs = { note = "Note" }
output = "Bill"
prompt = """
The note, as a bill:
@note
"""

[pipe.name_line]
type = "PipeCompose"
description = "Name a line"
inputs = { line = "Line" }
output = "Text"
template = "$line.label at {{ line['price'] }}"

[pipe.both]
type = "PipeParallel"
description = "Two at once"
inputs = { bill = "Bill" }
output = "Both"
add_each_output = true
branches = [{ pipe = "list_lines", result = "short" }, { pipe = "list_lines", result = "long" }]

[pipe.list_lines]
type = "PipeCompose"
description = "List the lines"
inputs = { bill = "Bill" }
output = "Text"
template = "$bill.label: {% for one in bill.lines | sort(attribute='price') %}{{ one.label }} {% endfor %}"

[pipe.route]
type = "PipeCondition"
description = "By tone"
inputs = { bill = "Bill", names = "Text[]", short = "Text", story = "Text" }
output = "Text"
expression = "bill.tone"
outcomes = { warm = "thank", cold = "thank" }
default_outcome = "thank"

[pipe.thank]
type = "PipeLLM"
description = "Thank them"
inputs = { names = "Text[]", short = "Text", story = "Text" }
output = "Text"
prompt = "Thank them for $names, $short and $story"
`;

export const SHOP = { "bundle.mthds": BUNDLE };

export const dataOf = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, name.endsWith(".json") ? JSON.parse(text) : parse(text)]),
  );

export const edit = (method, ...changes) => inline("edit", method, { changes });
export const rename = (target, to) => ({ op: "rename", target, to });

/** The method's files after changes that must succeed and leave it valid. */
export async function edited(files, ...changes) {
  const result = await edit(files, ...changes);
  expect(result.message).toBeUndefined();
  expect(result.validation.validation_errors ?? []).toEqual([]);
  return { ...files, ...result.files };
}

/** The lines of a file that were not there before. */
export function newLines(before, after) {
  const old = new Set(before.split("\n"));
  return after.split("\n").filter((line) => !old.has(line));
}
