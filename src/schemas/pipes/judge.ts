import { z } from "zod/v3";
import { entries, type Fields, filledText, number, table, text, textOrTable } from "../building-blocks.js";
import { modelChoice, pipeShape } from "./common.js";

const level = textOrTable(table({ label: filledText.optional(), description: filledText.optional() }), filledText);

const answerShape = {
  threshold: number("a number strictly between 0 and 1", (value) => value > 0 && value < 1).optional(),
  levels: z.array(level).optional(),
  options: entries(text).optional(),
  criteria: table({ yes: filledText, no: filledText }).optional(),
};

const questionShape = { question: filledText, ...answerShape };

export const judgeShape = pipeShape("PipeJudge", {
  model: modelChoice({}).optional(),
  prompt: filledText,
  question: filledText.optional(),
  ...answerShape,
  questions: entries(table(questionShape)).optional(),
});

/** The keys that say what kind of answer a question takes. */
export type Answers = Fields<typeof answerShape>;
