import { stringify } from "smol-toml";

const withDescription = (tables) =>
  Object.fromEntries(Object.entries(tables).map(([code, table]) => [code, { description: "d", ...table }]));

/** A bundle's text, written by another TOML writer than ours. */
export function bundle(pipes, concepts = {}, header = {}) {
  return stringify({ domain: "d", ...header, concept: withDescription(concepts), pipe: withDescription(pipes) });
}

const reading = (inputs) =>
  Object.entries(inputs)
    .map(([name, slot]) => (String(slot).endsWith("?") ? `@?${name}\n` : `@${name}\n`))
    .join("");

export const llm = (inputs = {}, output = "Text", more = {}) => ({
  type: "PipeLLM",
  inputs,
  output,
  prompt: `Go.\n${reading(inputs)}`,
  ...more,
});
export const prompting = (inputs, prompt) => llm(inputs, "Text", { prompt });
export const template = (inputs, text, output = "Text") => ({ type: "PipeCompose", inputs, output, template: text });
export const construct = (inputs, output, fields) => ({ type: "PipeCompose", inputs, output, construct: fields });
export const step = (pipe, result, more = {}) => ({ pipe, result, ...more });
export const bind = (from, result) => ({ from, result });
export const sequence = (inputs, output, ...steps) => ({ type: "PipeSequence", inputs, output, steps });
export const parallel = (inputs, output, ...branches) => ({ type: "PipeParallel", inputs, output, branches });
export const condition = (inputs, output, expression, outcomes, default_outcome = "fail") => ({
  type: "PipeCondition",
  inputs,
  output,
  expression,
  outcomes,
  default_outcome,
});
export const batch = (inputs, output, branch_pipe_code) => ({
  type: "PipeBatch",
  inputs,
  output,
  branch_pipe_code,
  input_list_name: "xs",
  input_item_name: "x",
});
export const judge = (inputs, output, more = {}) => ({
  type: "PipeJudge",
  inputs,
  output,
  model: "@default-judgment",
  prompt: `See.\n${reading(inputs)}`,
  question: "So?",
  ...more,
});
export const operator = (type, inputs, output, more = {}) => ({ type, inputs, output, ...more });

export const field = (type, more = {}) => ({ type, description: "f", required: true, ...more });
export const holding = (concept_ref, more = {}) => field("concept", { concept_ref, ...more });
export const listOf = (item_concept_ref) => field("list", { item_type: "concept", item_concept_ref });
export const choices = (...values) => ({ choices: values, description: "f", required: true });

export const CONCEPTS = {
  Card: { structure: { title: field("text"), note: field("text", { required: false }) } },
  Twin: { structure: { title: field("text"), note: field("text", { required: false }) } },
  Gold: { refines: "Card" },
  Score: { structure: { points: field("integer") } },
  Mood: { structure: { tone: choices("warm", "cold"), loud: field("boolean") } },
  Hand: { structure: { top: holding("Card"), cards: listOf("Card") } },
  Poem: { refines: "Text" },
};

export const TEXT = { t: "Text" };

export const manifest = (address, more = "", version = "1.0.0") =>
  `[package]\nname = "${address.split("/").at(-1).replaceAll("-", "_")}"\naddress = "${address}"\nversion = "${version}"\ndescription = "d"\n${more}`;

export const pythonFunction = (
  returns = "TextContent",
  { marker = "@pipe_func()", parameters = "working_memory: WorkingMemory", extra = "" } = {},
) =>
  `from pipelex.core.memory.working_memory import WorkingMemory
from pipelex.core.stuffs.text_content import TextContent
from pipelex.core.stuffs.list_content import ListContent
from pipelex.core.stuffs.structured_content import StructuredContent
from pipelex.system.registries.func_registry import pipe_func
${extra}
${marker}
def shout(${parameters}) -> ${returns}:
    return TextContent(text="A")
`;

/** The concept `Out`, with these fields. */
export const out = (structure) => ({ Out: { structure } });

/** A sequence that hands a value of one concept to an input of another. */
export const feeding = (given, wanted) => ({
  m: sequence({}, "Text", step("a", "x"), step("b", "y")),
  a: { output: given },
  b: { inputs: { x: wanted }, output: "Text" },
});

export const overItems = { batch_over: "xs", batch_as: "x" };

export const image = (more, output = "Image") => ({
  a: operator("PipeImgGen", {}, output, { prompt: "A cat", ...more }),
});
