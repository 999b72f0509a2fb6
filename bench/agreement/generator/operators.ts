import { conceptWith, kindOf, structuredConcept } from "./concepts.js";
import type { Draft } from "./draft.js";
import {
  type Body,
  type Concept,
  type Field,
  type Flow,
  type Input,
  type Request,
  single,
  type Table,
  type Toml,
} from "./model.js";
import { maybeModel, modelChoice } from "./models.js";
import { NATIVES } from "./natives.js";
import { templateOver } from "./templates.js";
import { asInput, findValue, freshValue, someCount, valuesToRead } from "./values.js";

const { Text, Markdown, Html, Image, Document, YesNo, Choice, Rating } = NATIVES;
const WRITABLE: readonly Concept[] = [NATIVES.Number, YesNo, NATIVES.Date, NATIVES.Time, NATIVES.JSON, Html, Markdown];
const STYLES: readonly Toml[] = [{ tag_style: "xml" }, { tag_style: "square_brackets", text_format: "markdown" }];

export function inputsFor(draft: Draft, request: Request, natives?: readonly Concept[]): Input[] {
  return valuesToRead(draft, request, natives).map((value) => asInput(draft, value));
}

export function someFlow(draft: Draft, request: Request, concept: Concept): Flow {
  const count = request.single ? "one" : someCount(draft, 0.25);
  return { concept, count, mayBeAbsent: count === "one" && draft.random.chance(0.05) };
}

export const canBeWritten = ({ native }: Concept): boolean =>
  native === undefined || [Text, ...WRITABLE].some(({ code }) => code === native);

export function llm(draft: Draft, request: Request, wanted?: Flow): Body {
  const { random } = draft;
  const inputs = request.reads || random.chance(0.95) ? inputsFor(draft, request) : [];
  const concept = () =>
    random.chance(0.35) ? structuredConcept(draft) : kindOf(draft, random.chance(0.75) ? Text : random.pick(WRITABLE));
  const output = wanted ?? someFlow(draft, request, concept());
  const inSystem = random.chance(0.12) ? 1 : 0;
  const keys: Table = {
    ...maybeModel(random, "llm"),
    ...(random.chance(0.04) && { model_to_structure: modelChoice(random, "llm") }),
    ...(!output.concept.native && random.someOf(0.15, { structuring_method: ["direct", "preliminary_text"] })),
    ...random.someOf(0.06, { templating_style: ["ticks", "no_tag", ...STYLES] }),
    ...(inSystem > 0 && { system_prompt: templateOver(random, inputs.slice(0, inSystem)) }),
    prompt: templateOver(random, inputs.slice(inSystem)),
  };
  return { type: "PipeLLM", inputs, output, keys };
}

export function composeTemplate(draft: Draft, request: Request): Body {
  const { random } = draft;
  const inputs = inputsFor(draft, request);
  const template = templateOver(random, inputs);
  const category = random.pick(["basic", "html", "markdown", "mermaid", "llm_prompt", "img_gen_prompt", "expression"]);
  const options = random.someOf<Toml>(0.3, { templating_style: STYLES, extra_context: [{ season: "winter" }] });
  const keys = { template: random.chance(0.3) ? { category, ...options, template } : template };
  return {
    type: "PipeCompose",
    inputs,
    output: single(kindOf(draft, random.pick([Text, Text, Html, Markdown]))),
    keys,
  };
}

/** The one input of a pipe that takes a single value of given natives; undefined where the request rules it out. */
function soleInput(draft: Draft, request: Request, natives: readonly Concept[]): Input | undefined {
  const suits = ({ concept, count }: Flow) => count === "one" && natives.some(({ code }) => code === concept.native);
  const value =
    request.reads ??
    findValue(draft, request, suits) ??
    freshValue(draft, kindOf(draft, draft.random.pick(natives)), "one");
  return suits(value) ? asInput(draft, value, ["", "!"]) : undefined;
}

export function extract(draft: Draft, request: Request): Body | undefined {
  const input = request.single ? undefined : soleInput(draft, request, [Document, Document, Image]);
  if (!input) return undefined;
  const options = {
    max_page_images: [0, 2],
    page_views: [true, false],
    page_views_dpi: [72],
    page_image_captions: [true, false],
    render_js: [true],
    include_raw_html: [true],
  };
  const keys = { ...maybeModel(draft.random, "extract"), ...draft.random.someOf<Toml>(0.12, options) };
  return { type: "PipeExtract", inputs: [input], output: { ...single(NATIVES.Page), count: "list" }, keys };
}

export function structure(draft: Draft, request: Request): Body | undefined {
  const input = soleInput(draft, request, [Text, Text, Text, Markdown]);
  if (!input) return undefined;
  const concept = draft.random.chance(0.85) ? structuredConcept(draft) : draft.random.pick(WRITABLE);
  return {
    type: "PipeStructure",
    inputs: [input],
    output: someFlow(draft, request, concept),
    keys: maybeModel(draft.random, "llm"),
  };
}

export function imageGeneration(draft: Draft, request: Request): Body {
  const { random } = draft;
  const inputs = inputsFor(draft, request, random.chance(0.8) ? [Text, Text, Image] : undefined);
  const options = {
    aspect_ratio: ["square", "landscape_3_2", "portrait_2_3", "landscape_16_9"],
    size: ["1k", "2k", "1024x1024"],
    seed: [7, "auto"],
    background: ["opaque", "auto", "transparent"],
    output_format: ["png", "jpeg", "webp"],
    is_raw: [false, true],
  };
  const keys = {
    ...maybeModel(random, "image"),
    ...random.someOf<Toml>(0.12, options),
    prompt: templateOver(random, inputs.slice(0, 1)),
    ...(inputs.length > 1 && { negative_prompt: templateOver(random, inputs.slice(1)) }),
  };
  const count = !request.single && random.chance(0.2) ? 2 : "one";
  return { type: "PipeImgGen", inputs, output: { ...single(kindOf(draft, Image)), count }, keys };
}

export function search(draft: Draft, request: Request): Body {
  const { random } = draft;
  const inputs = inputsFor(draft, request, random.chance(0.6) ? [Text] : undefined);
  const options = {
    max_results: [5],
    include_images: [true],
    from_date: ["2026-01-05"],
    to_date: ["2026-02-05"],
    include_domains: [["example.invalid"]],
    exclude_domains: [["other.invalid"]],
  };
  const keys = {
    ...maybeModel(random, "search"),
    prompt: templateOver(random, inputs),
    ...random.someOf<Toml>(0.15, options),
  };
  return { type: "PipeSearch", inputs, output: single(kindOf(draft, NATIVES.SearchResult)), keys };
}

function question(draft: Draft): { answer: Concept; keys: Table } {
  const { random } = draft;
  const answer = random.pick<Concept>([YesNo, Choice, Rating]);
  const levels = random.pick<Toml>([
    ["Poor", "Fair", "Good"],
    [{ label: "low", description: "Poor" }, { label: "high" }],
  ]);
  const yesNo = random.someOf<Toml>(0.35, { threshold: [0.7], criteria: [{ yes: "It floats", no: "It sinks" }] });
  const keys = answer === YesNo ? yesNo : answer === Choice ? { options: { north: "Cold", south: "" } } : { levels };
  return { answer, keys: { question: "How is it?", ...keys } };
}

export function judge(draft: Draft, request: Request): Body {
  const { random } = draft;
  const inputs = inputsFor(draft, request, random.chance(0.6) ? [Text] : undefined);
  const common = { model: modelChoice(random, "judge"), prompt: templateOver(random, inputs.slice(0, 1)) };
  const asked = { question: templateOver(random, inputs.slice(1)) };
  if (random.chance(0.65)) {
    const { answer, keys } = question(draft);
    return { type: "PipeJudge", inputs, output: single(kindOf(draft, answer)), keys: { ...common, ...keys, ...asked } };
  }
  const questions = random.times(1, 3, () => ({ name: draft.name("field"), ...question(draft) }));
  const fields = questions.map(
    ({ name, answer }): Field => ({
      name,
      holds: answer,
      isList: false,
      presence: random.pick(["required", "optional"]),
    }),
  );
  const tables = Object.fromEntries(questions.map(({ name, keys }) => [name, { ...keys, ...asked }]));
  return {
    type: "PipeJudge",
    inputs,
    output: single(conceptWith(draft, fields)),
    keys: { ...common, questions: tables },
  };
}

export function documentGeneration(draft: Draft, request: Request): Body {
  const { random } = draft;
  const inputs = inputsFor(draft, request);
  const filenames = ["report", ...inputs.map(({ value }) => `report-{{ ${value.name} }}`)];
  const keys: Table = {
    format: "pdf",
    ...maybeModel(random, "document"),
    ...random.someOf(0.4, { filename: filenames }),
  };
  const templated = random.chance(0.16);
  if (templated && random.chance(0.5)) keys.template = templateOver(random, inputs);
  else if (templated) {
    keys.template_file = `${draft.name("value")}.html`;
    draft.files.set(keys.template_file, templateOver(random, inputs));
  }
  return { type: "PipeDocGen", inputs, output: single(kindOf(draft, Document)), keys };
}

export function signature(draft: Draft, request: Request, output: Flow): Body {
  const keys = draft.random.someOf(0.3, { signature_for: ["PipeLLM", "PipeSequence", "PipeFunc"] });
  return { type: undefined, inputs: inputsFor(draft, request), output, keys };
}
