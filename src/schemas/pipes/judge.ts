import { z } from "zod/v3";
import { entries, type Fields, filledText, number, table, text, textOrTable } from "../building-blocks.js";
import { modelChoice, pipeShape } from "./common.js";
import { definePipe, type TemplateSource } from "./traits.js";

const level = textOrTable(table({ label: filledText.optional(), description: filledText.optional() }), filledText);

const answerShape = {
  threshold: number("a number strictly between 0 and 1", (value) => value > 0 && value < 1).optional(),
  levels: z.array(level).optional(),
  options: entries(text).optional(),
  criteria: table({ yes: filledText, no: filledText }).optional(),
};

const questionShape = { question: filledText, ...answerShape };

const shape = pipeShape("PipeJudge", {
  model: modelChoice({}).optional(),
  prompt: filledText,
  question: filledText.optional(),
  ...answerShape,
  questions: entries(table(questionShape)).optional(),
});

/** The keys that say what kind of answer a question takes. */
export type Answers = Fields<typeof answerShape>;

export const judgePipe = definePipe(shape, {
  label: "judge",
  modelType: "judgment",
  modelKeys: ["model"],
  templates: (pipe) => [
    { source: pipe.prompt, path: ["prompt"], style: "prompt" },
    { source: pipe.question, path: ["question"], style: "basic" },
    ...[...(pipe.questions ?? [])].map(
      ([name, { question }]): TemplateSource => ({
        source: question,
        path: ["questions", name, "question"],
        style: "basic",
      }),
    ),
  ],
  construct: () => undefined,
  wiring: () => undefined,
  inheritsSystemPrompt: false,
  attaches: ["Image", "Document"],
  reader: "prompt",
  hasStrictTemplates: false,
  takesOneInput: false,
  givesOneValue: true,
  outputNative: undefined,
  describesOutput: false,
  mainKeys: "prompt, question, model",
  summary:
    "Asks a question of the evidence in `prompt`. With `options` (key → meaning) it gives a `Choice`, with `levels` a `Rating`, and with neither a `YesNo`. `questions` asks several, one for each field of the output. It needs a `model`.",
  example: {
    pipe_code: "is_urgent",
    description: "Decide whether a text is urgent",
    inputs: { text: "Text" },
    output: "YesNo",
    model: "@default-judgment",
    prompt: "@text",
    question: "Does this need an answer today?",
  },
});
