import { holding, judge, out, TEXT } from "../../support/methods.js";
import { passes, refuses } from "../../support/verdicts.js";

refuses(
  ["a judge with no model", ["model_required at pipe.a"], { a: judge(TEXT, "YesNo", { model: undefined }) }],
  [
    "a judge of the wrong verdict",
    ["inadequate_output_concept at pipe.a.output: YesNo"],
    { a: judge(TEXT, "YesNo", { options: { a: "A", b: "B" } }) },
  ],
  [
    "an image for a text-only judge",
    ["model_capability_unsupported at pipe.a.model: @default"],
    { a: judge({ i: "Image" }, "YesNo") },
  ],
  [
    "a document given to a judge",
    ["model_capability_unsupported at pipe.a.model: @default"],
    { a: judge({ d: "Document" }, "YesNo") },
  ],
);

passes(
  [
    "several questions",
    [],
    {
      a: judge(TEXT, "Out", {
        question: undefined,
        questions: { ok: { question: "So?" }, level: { question: "How?", levels: ["low", "high"] } },
      }),
    },
    out({ ok: holding("YesNo"), level: holding("Rating") }),
  ],
  [
    "documents that a judge reaches by a path",
    ["model_capability_unsupported at pipe.a.model: @default"],
    { a: judge({ r: "SearchResult" }, "YesNo", { prompt: "$r.sources" }) },
  ],
);
