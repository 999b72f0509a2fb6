import type { Answers } from "../../schemas/pipes/judge.js";
import { refines } from "../concepts/compatibility.js";
import type { Concept } from "../concepts/concept.js";
import { contentOf } from "../concepts/conform.js";
import { Content, type Stuff } from "../concepts/data.js";
import { NATIVES } from "../concepts/natives.js";
import { preliminaryTextClash, unusableInput } from "../diagnostics/catalogue/operators.js";
import type { Pipe } from "../library/model.js";
import { askedMultiplicity } from "../library/steps.js";
import { verdictConcept } from "../rules/judge.js";
import { readsSpreadsheet } from "../rules/structure.js";
import { renderPrompts } from "./rendering.js";
import type { Frame, Outcome } from "./run.js";

/** How many items the reference's own dry run makes, on which a template's `items[2]` hangs. */
const LIST_SIZES = { model: 3, function: 1, pages: 4 };

const DRAWN_FIELDS = ["url", "public_url", "source_prompt", "mime_type", "width", "height"];
const WRITTEN_FIELDS = ["url", "mime_type", "filename"];

export function mockOutput({ pipe, request, run }: Frame, listSize = LIST_SIZES.model): Stuff {
  const { concept, multiplicity } = pipe.output;
  return run.mocks.stuff({ concept, multiplicity: askedMultiplicity(request, multiplicity) }, listSize);
}

/** A loose match can hand a pipe a value that only looks like what it needs. */
function soleInput({ pipe, inputs, run }: Frame, accepted: readonly Concept[]): Content | undefined {
  const [[name, stuff] = []] = inputs;
  const slot = pipe.inputs.get(name ?? "");
  if (name === undefined || !stuff || !slot) return undefined;
  const { content } = stuff;
  const isAccepted = (concept: Concept): boolean => accepted.some((one) => refines(concept, one));
  if (content instanceof Content && isAccepted(content.concept)) return content;
  if (isAccepted(slot.concept) && slot.multiplicity === "single") {
    const concept = content instanceof Content ? content.concept.code : "a list";
    run.fault(
      unusableInput.at(slot.place, {
        pipe: pipe.code,
        type: pipe.blueprint.type,
        name,
        concept,
        expected: `a real ${slot.concept.code}, from its caller too`,
      }),
    );
  }
  return undefined;
}

export function runLlm(frame: Frame<Pipe<"PipeLLM">>): Outcome {
  const { pipe, request, run } = frame;
  const { templating_style: style, structuring_method: method } = frame.pipe.blueprint;
  renderPrompts(
    frame,
    typeof style === "object" ? { tagStyle: style.tag_style, textFormat: style.text_format } : { tagStyle: style },
  );
  // The runtime makes a sequence of such a pipe: a draft, then its structuring.
  const isSequence = method === "preliminary_text";
  if (isSequence && askedMultiplicity(request, "single") !== "single") {
    run.fault(
      preliminaryTextClash.at(request.place ?? pipe.place, {
        pipe: pipe.code,
        cause: "its caller asks for several outputs",
      }),
    );
  }
  run.note({ modelCalls: isSequence ? 2 : 1 });
  return { output: mockOutput(frame), unnamed: isSequence };
}

export function runStructure(frame: Frame): Stuff {
  const isSheet = readsSpreadsheet(frame.pipe);
  soleInput(frame, [isSheet ? NATIVES.Document : NATIVES.Text]);
  frame.run.note({ modelCalls: isSheet ? 0 : 1 });
  return mockOutput(frame);
}

export function runExtract(frame: Frame<Pipe<"PipeExtract">>): Stuff {
  const { pipe, run } = frame;
  const isImage = soleInput(frame, [NATIVES.Document, NATIVES.Image])?.concept.native === "Image";
  run.note({ modelCalls: 1 });
  if (pipe.output.concept !== NATIVES.Page) return mockOutput(frame);
  const page = contentOf(NATIVES.Page, {
    text_and_images: contentOf(NATIVES.TextAndImages, { text: run.mocks.content(NATIVES.Text), images: [] }),
    page_view: pipe.blueprint.page_views ? run.mocks.content(NATIVES.Image) : null,
  });
  return { concept: NATIVES.Page, content: Array<Content>(isImage ? 1 : LIST_SIZES.pages).fill(page), mocked: true };
}

/** A mock in which only the fields that the operator fills are set. */
function partialMock({ pipe, run }: Frame, filled: readonly string[]): Content {
  const { concept } = pipe.output;
  const { fields } = run.mocks.content(concept);
  return contentOf(concept, Object.fromEntries([...fields].filter(([name]) => filled.includes(name))));
}

export function runImgGen(frame: Frame): Stuff {
  renderPrompts(frame);
  frame.run.note({ modelCalls: 1 });
  const mock = mockOutput(frame);
  const image = partialMock(frame, DRAWN_FIELDS);
  return { ...mock, content: Array.isArray(mock.content) ? mock.content.map(() => image) : image };
}

/** Gives one document, whatever its caller asks for. */
export function runDocGen(frame: Frame): Stuff {
  renderPrompts(frame);
  frame.run.note({ modelCalls: 0 });
  return { concept: frame.pipe.output.concept, content: partialMock(frame, WRITTEN_FIELDS), mocked: true };
}

/** Gives one result, of the plain native, whatever its caller asks for and its pipe declares. */
export function runSearch(frame: Frame): Stuff {
  const { pipe, run } = frame;
  renderPrompts(frame);
  run.note({ modelCalls: 1 });
  const { concept } = pipe.output;
  const made = concept.native === "SearchResult" ? NATIVES.SearchResult : concept;
  return { concept, content: run.mocks.content(made), mocked: true };
}

export function runFunc({ pipe, run }: Frame): Stuff {
  const { concept, multiplicity } = pipe.output;
  const asList = run.validating && multiplicity !== "single";
  // A function returns the class itself, and the concept is only built on that class.
  const made = concept.className === undefined ? concept : { ...concept };
  return {
    ...run.mocks.stuff({ concept: made, multiplicity: asList ? "list" : multiplicity }, LIST_SIZES.function),
    concept,
  };
}

function verdictOf(answers: Answers, concept: Concept): Content {
  const [level] = answers.levels ?? [];
  const [choice = null] = answers.options?.keys() ?? [];
  return contentOf(concept, {
    yes_no: true,
    choice,
    level: 0n,
    label: typeof level === "object" ? (level.label ?? null) : null,
  });
}

/** The verdict is always yes, the first option or the lowest level. A single one is of the plain native. */
export function runJudge(frame: Frame<Pipe<"PipeJudge">>): Stuff {
  const { blueprint, output } = frame.pipe;
  const { concept } = output;
  renderPrompts(frame);
  frame.run.note({ modelCalls: 1 });
  const verdicts = [...(blueprint.questions ?? [])].map(([name, answers]) => {
    const type = concept.fields.get(name)?.type;
    return [name, verdictOf(answers, type?.kind === "concept" ? type.concept : verdictConcept(answers))];
  });
  const content = blueprint.questions
    ? contentOf(concept, Object.fromEntries(verdicts))
    : verdictOf(blueprint, verdictConcept(blueprint));
  return { concept, content, mocked: true };
}
