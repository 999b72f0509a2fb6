import type { NativeCode } from "../../../schemas/natives.js";
import { firstOf, type Stuff } from "../../concepts/data.js";
import { emptyPrompt, preliminaryTextClash } from "../../diagnostics/catalogue/operators.js";
import type { Pipe } from "../../library/model.js";
import { askedMultiplicity } from "../../library/steps.js";
import { type RenderedPrompts, renderPrompts } from "../rendering.js";
import { anyMocked, type Frame, type Outcome } from "../run.js";
import { mockOutput } from "./outputs.js";

const ANSWERED_IN_TEXT: readonly (NativeCode | undefined)[] = ["Text", "Markdown", "Dynamic"];

/** A mock of a concept that has no fields prints as nothing, where a real value would not. */
const isShapeless = ({ content }: Stuff): boolean => firstOf(content)?.fields.size === 0;

/** @quirk prompt-not-empty: A live run fails on an empty prompt, unless it attaches a file or asks for a structure or a list. */
function checkNotEmpty({ pipe, inputs, request, run }: Frame, prompts: RenderedPrompts, startsInText: boolean): void {
  if (prompts.texts.get("prompt") || prompts.attachesFiles) return;
  const { concept, multiplicity } = pipe.output;
  const isText = ANSWERED_IN_TEXT.includes(concept.native) && askedMultiplicity(request, multiplicity) === "single";
  const isMadeUp = anyMocked(inputs.values()) || [...inputs.values()].some(isShapeless);
  const place = pipe.templates.find(({ key }) => key === "prompt")?.place ?? pipe.place;
  if ((isText || startsInText) && !isMadeUp) run.fault(emptyPrompt.at(place, { pipe: pipe.code }));
}

export function runLlm(frame: Frame<Pipe<"PipeLLM">>): Outcome {
  const { pipe, request, run } = frame;
  const { templating_style: style, structuring_method: method } = frame.pipe.blueprint;
  const prompts = renderPrompts(
    frame,
    typeof style === "object" ? { tagStyle: style.tag_style, textFormat: style.text_format } : { tagStyle: style },
  );
  // @quirk preliminary-text-is-a-sequence: The reference runs `preliminary_text` as a sequence of two pipes.
  const isSequence = method === "preliminary_text";
  if (isSequence && askedMultiplicity(request, "single") !== "single") {
    run.fault(
      preliminaryTextClash.at(request.place ?? pipe.place, {
        pipe: pipe.code,
        cause: "its caller asks for several outputs",
      }),
    );
  }
  if (!run.validating) checkNotEmpty(frame, prompts, isSequence);
  run.note({ modelCalls: isSequence ? 2 : 1 });
  return { output: mockOutput(frame), unnamed: isSequence };
}
