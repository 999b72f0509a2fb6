import type { Answers } from "../../../schemas/pipes/judge.js";
import type { Concept } from "../../concepts/concept.js";
import { contentOf } from "../../concepts/conform.js";
import type { Content, Stuff } from "../../concepts/data.js";
import type { Pipe } from "../../library/model.js";
import { verdictConcept } from "../../rules/judge.js";
import { renderPrompts } from "../rendering.js";
import type { Frame } from "../run.js";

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
