import { isShapedAs } from "../concepts/compatibility.js";
import type { Concept } from "../concepts/concept.js";
import type { Pipe } from "../library/model.js";
import { calleeOfStep, stepsOf } from "../library/steps.js";

/** A concept, in so many levels of lists. */
export interface OutputForm {
  readonly concept: Concept;
  readonly depth: number;
}

const known = new WeakMap<Pipe, OutputForm[]>();

/**
 * The forms in which a pipe's output really comes. The runtime lets a batch declare one value or another concept than
 * its branch gives, an outcome give a list where its condition declares one value, and a search declare a list.
 */
export function formsOf(pipe: Pipe): OutputForm[] {
  const earlier = known.get(pipe);
  if (earlier) return earlier;
  const { concept, multiplicity } = pipe.output;
  const isOne = multiplicity === "single" || pipe.traits.modelType === "search";
  const declared = { concept, depth: isOne ? 0 : 1 };
  const order = pipe.wiring?.order;
  const deciding = order === "in_turn" ? stepsOf(pipe).slice(-1) : order === "at_once" ? [] : stepsOf(pipe);
  const found = deciding.flatMap((step) => {
    const callee = calleeOfStep(pipe, step);
    const isCounted = step.nb_output !== undefined || step.multiple_output !== undefined;
    if (!callee || isCounted) return [declared];
    return formsOf(callee).map((form) => ({
      concept: isShapedAs(form.concept, concept) ? concept : form.concept,
      depth: form.depth + (step.batch_over === undefined ? 0 : 1),
    }));
  });
  const distinct = new Map(found.map((form) => [`${form.depth} ${form.concept.ref}`, form]));
  const forms = distinct.size > 0 ? [...distinct.values()] : [declared];
  known.set(pipe, forms);
  return forms;
}
