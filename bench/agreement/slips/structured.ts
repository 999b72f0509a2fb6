import { relativeOf, SAMPLES } from "../generator/concepts.js";
import { copyOf, declare, homeOf } from "../generator/layout.js";
import { isTable, type Toml } from "../generator/model.js";
import { MODELS } from "../generator/models.js";
import { ALL_NATIVES } from "../generator/natives.js";
import { atSpot, atTable, atText, misspell, renameKey, type Slip, type Subject, spotsAt } from "./spots.js";

const PIPE = /^pipe\/\w+$/;
const SLOT = /^pipe\/\w+\/(output|inputs\/\w+(\/concept)?)$/;
const CONCEPT = /^pipe\/\w+\/(output|inputs\/\w+(\/concept)?)$|\/(refines|concept_ref|item_concept_ref)$/;
const STEP = /\/(steps|branches)\/\d+$/;
const FIELD = /\/structure\/\w+$/;
const STORED_NAME = /\/(result|batch_as|batch_over|from|input_list_name|input_item_name)$/;
const PIPE_REFERENCE = /\/(pipe|branch_pipe_code|default_outcome|outcomes\/\w+)$|main_pipe$/;
const REFERENCE_IN_SLOT = /^[\w.]+/;

const FIELD_TYPES = [...Object.keys(SAMPLES), "list", "dict", "concept"];
const ODD_NAMES = [
  "main_stuff",
  "items",
  "text",
  "range",
  "loop",
  "class",
  "self",
  "copy",
  "json",
  "model_config",
  "Name",
  "_bound_x",
  "a.b",
  "constructor",
];
const PIPE_TYPES =
  "LLM Compose Extract ImgGen Search Func Structure Judge DocGen Sequence Parallel Batch Condition".split(" ");

const STEP_KEYS: Record<string, readonly Toml[]> = {
  nb_output: [0, 1, 2, 3],
  multiple_output: [true, false],
  batch_as: ["one"],
  result: ["spare"],
};
const FIELD_KEYS: Record<string, readonly Toml[]> = {
  type: FIELD_TYPES,
  required: [true, false],
  default_value: [...Object.values(SAMPLES).flat(), [], ["calm"], {}, "2026-03-09", Number.NaN],
  item_type: FIELD_TYPES,
  choices: [["north", "east"], ["north"], ["north", "north"]],
  value_type: FIELD_TYPES,
  concept_ref: ["Text"],
};
/** Settings that a pipe of that type knows, with values at and past the edges. */
const SETTINGS: Record<string, Record<string, readonly Toml[]>> = {
  PipeLLM: { structuring_method: ["preliminary_text"], system_prompt: ["", "Be $kind."], prompt: [""] },
  PipeExtract: { max_page_images: [-1, 0], page_views: [true], page_views_dpi: [0, 300], page_image_captions: [true] },
  PipeImgGen: {
    aspect_ratio: ["landscape_21_9", "portrait_1_8", "landscape_4_3"],
    size: ["0.5k", "4k", "100x100", "2048x1152"],
    background: ["transparent"],
    seed: [-1],
  },
  PipeSearch: { max_results: [0, -1], from_date: ["2026-02-30", "2027-01-01"], include_domains: [[]] },
  PipeJudge: {
    threshold: [0, 0.5, 1],
    options: [{ only: "One" }, { a: "", b: "" }],
    levels: [["One"], ["One", "One"]],
  },
  PipeDocGen: { format: ["xlsx", "docx", "pptx"], filename: ["", "a/b", "{{ nope }}"], template: ["<p>Hello</p>"] },
  PipeParallel: { add_each_output: [true, false] },
  PipeCondition: { add_alias_from_expression_to: ["picked", "Picked"], expression: ["'north'", "''"] },
};

function oneOf({ random }: Subject, options: Record<string, readonly Toml[]>): Record<string, Toml> {
  const [key, values] = random.pick(Object.entries(options));
  return { [key]: copyOf(random.pick(values)) };
}

function knownName({ random, tree }: Subject): string {
  const inputs = spotsAt(tree, /\/inputs\/\w+$/).map(({ key }) => key);
  return random.pick(["spare", ...inputs, ...spotsAt(tree, STORED_NAME).map(({ value }) => String(value))]);
}

function otherConcept({ random, draft }: Subject): string {
  const { domain, code } = random.pick(random.chance(0.5) && draft.concepts.length > 0 ? draft.concepts : ALL_NATIVES);
  return domain === "native" || draft.domains.length === 1 ? code : `${domain}.${code}`;
}

function lookAlike(slot: string, { draft, tree }: Subject): string {
  const named = REFERENCE_IN_SLOT.exec(slot)?.[0].split(".").at(-1);
  const concept = [...draft.concepts, ...ALL_NATIVES].find(({ code }) => code === named);
  if (!concept) return slot;
  const declared = draft.declarations.length;
  const { domain, code } = relativeOf(draft, concept);
  for (const added of draft.declarations.slice(declared)) declare(tree, homeOf(draft, added.domain), added);
  return slot.replace(REFERENCE_IN_SLOT, `${domain}.${code}`);
}

/** Gives a name another spelling wherever it stands, so that only the name itself can be at fault. */
function renameEverywhere(subject: Subject, name: string, next: string): boolean {
  const word = new RegExp(`\\b${name}\\b`, "g");
  for (const spot of spotsAt(subject.tree, /./).reverse()) {
    if (typeof spot.value === "string") spot.set(spot.value.replace(word, next));
  }
  return spotsAt(subject.tree, new RegExp(`/${name}$`))
    .map((spot) => renameKey(spot, next))
    .includes(true);
}

const otherSuffix = (suffixes: readonly string[]): Slip =>
  atText(SLOT, (slot, { random }) => slot.replace(/[[?!].*|$/, random.pick(suffixes)));

/** Slips that an author makes: each leaves a method that looks right. */
export const STRUCTURED_SLIPS: Readonly<Record<string, readonly [weight: number, Slip]>> = {
  concept: [12, atText(CONCEPT, (slot, subject) => slot.replace(REFERENCE_IN_SLOT, otherConcept(subject)))],
  "look-alike": [10, atText(CONCEPT, lookAlike)],
  multiplicity: [10, otherSuffix(["", "", "[]", "[]", "[1]", "[2]", "[3]"])],
  marker: [7, otherSuffix(["?", "?", "?", "!"])],
  unmarked: [10, atText(SLOT, (slot, { random }) => slot.replace(/[?!]$/, random.pick(["", "", "!"])))],
  qualifier: [
    2,
    atText(new RegExp(`${CONCEPT.source}|${PIPE_REFERENCE.source}`), (text, { random, draft }) =>
      text.replace(/^([\w.]+\.)?/, random.pick(["", "native.", `${random.pick(draft.domains)}.`])),
    ),
  ],
  name: [7, atText(STORED_NAME, (_, subject) => knownName(subject))],
  "odd-name": [
    3,
    atSpot(/\/(inputs|structure)\/\w+$/, ({ key }, subject) =>
      renameEverywhere(subject, key, subject.random.pick(ODD_NAMES)),
    ),
  ],
  "shared-name": [
    4,
    atSpot(/\/inputs\/\w+$/, ({ key }, subject) => renameEverywhere(subject, key, knownName(subject))),
  ],
  "binding-path": [
    5,
    atText(/\/(from|batch_over)$/, (path, { random }) =>
      random.pick([
        path.replace(/\.\w+$/, ""),
        `${path}.${random.pick(["text", "url", "number", "items", "date", "yes_no"])}`,
      ]),
    ),
  ],
  "extra-input": [
    3,
    atTable(PIPE, (pipe, subject) => {
      pipe.inputs = {
        [knownName(subject)]: subject.random.pick(["Text", "Text?", otherConcept(subject)]),
        ...(isTable(pipe.inputs) && pipe.inputs),
      };
    }),
  ],
  "missing-key": [
    6,
    atSpot(
      /\/(inputs|construct|structure|outcomes|questions)\/\w+$|\/(steps|branches)\/\d+(\/result)?$|^exports.*\/\d+$|\/required$/,
      ({ drop }) => {
        drop();
        return true;
      },
    ),
  ],
  "step-order": [
    4,
    atSpot(/\/(steps|branches)$/, ({ value, set }, { random }) => {
      if (!Array.isArray(value)) return false;
      set(value.length > 1 && random.chance(0.6) ? value.toReversed() : [...value, ...copyOf(value.slice(0, 1))]);
      return true;
    }),
  ],
  "step-key": [6, atTable(STEP, (step, subject) => Object.assign(step, oneOf(subject, STEP_KEYS)))],
  "field-key": [7, atTable(FIELD, (field, subject) => Object.assign(field, oneOf(subject, FIELD_KEYS)))],
  setting: [
    8,
    atTable(PIPE, (pipe, subject) => {
      const settings = SETTINGS[String(pipe.type)];
      if (settings) Object.assign(pipe, oneOf(subject, settings));
    }),
  ],
  "pipe-type": [2, atText(/^pipe\/\w+\/type$/, (_, { random }) => `Pipe${random.pick(PIPE_TYPES)}`)],
  callee: [3, atText(PIPE_REFERENCE, (_, { random, draft }) => random.pick(draft.pipes).code)],
  outcome: [6, atText(/\/(default_outcome|outcomes\/\w+)$/, (_, { random }) => random.pick(["fail", "continue"]))],
  model: [
    8,
    atText(/\/model(_to_structure)?$/, (name, { random }) =>
      random.pick([
        random.pick(Object.values(MODELS).flat()),
        name.replace(/^[$@~]?/, random.pick(["", "$", "@", "~", "preset:", "alias:", "handle:"])),
        misspell(random, name),
      ]),
    ),
  ],
};
