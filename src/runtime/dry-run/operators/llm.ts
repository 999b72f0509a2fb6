import { preliminaryTextClash } from "../../diagnostics/catalogue/operators.js";
import type { Pipe } from "../../library/model.js";
import { askedMultiplicity } from "../../library/steps.js";
import { renderPrompts } from "../rendering.js";
import type { Frame, Outcome } from "../run.js";
import { mockOutput } from "./outputs.js";

export function runLlm(frame: Frame<Pipe<"PipeLLM">>): Outcome {
  const { pipe, request, run } = frame;
  const { templating_style: style, structuring_method: method } = frame.pipe.blueprint;
  renderPrompts(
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
  run.note({ modelCalls: isSequence ? 2 : 1 });
  return { output: mockOutput(frame), unnamed: isSequence };
}
