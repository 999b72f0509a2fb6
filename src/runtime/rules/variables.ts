import {
  undeclaredVariable,
  unguardedInConstruct,
  unguardedRead,
  unreadInput,
  unwiredVariable,
} from "../diagnostics/catalogue/templates.js";
import { isPipeOf, type Pipe } from "../library/model.js";
import { hasUnreadableTemplate, readsOf } from "../library/reads.js";
import { rootOf } from "../library/steps.js";
import { keyWithin } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";
import type { Rule } from "./context.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

const keepsPlaceHolder = ({ traits }: Pipe): boolean => traits.reader !== "prompt" || traits.modelType === "llm";

/**
 * @quirk runtime-variable-names: The reference asks no input for `place_holder`, or for a name that starts with `_`.
 */
export const isRuntimeName = (name: string, pipe: Pipe): boolean =>
  name.startsWith("_") || (name === "place_holder" && keepsPlaceHolder(pipe));

/** Every variable is an input, every input is read, and an optional one only under a guard. */
export const checkVariables: Rule = (pipe, { report, calledEarly }) => {
  const { code, inputs } = pipe;
  const reads = readsOf(pipe);
  const used = new Set(
    reads
      .filter(
        ({ inherited, key, name }) =>
          !inherited && (key === "construct" || name !== "place_holder" || !keepsPlaceHolder(pipe)),
      )
      .map(({ name }) => name),
  );
  // A dotted name is reported as a bad name, and then stands for its root.
  const roots = new Set([...inputs.keys()].map(rootOf));
  const unread = new Set([...inputs.keys()].filter((name) => !used.has(rootOf(name))));
  const reported = new Set<string>();
  for (const { name, key, place, guarded } of reads) {
    if (reported.has(name) || (roots.has(name) && (guarded || inputs.get(name)?.presence !== "optional"))) continue;
    reported.add(name);
    if (roots.has(name))
      report((key.startsWith("construct") ? unguardedInConstruct : unguardedRead).at(place, { pipe: code, key, name }));
    else if (key === "construct" || !isRuntimeName(name, pipe)) {
      const suggestions = nearestNames(name, inputs.keys());
      const kind = isPipeOf(pipe, "PipeCondition") && calledEarly.has(pipe) ? unwiredVariable : undeclaredVariable;
      report(kind.at(place, { pipe: code, key, name, suggestions }));
      // The input that a misspelt variable meant is no second fault.
      if (suggestions[0]) unread.delete(suggestions[0]);
    }
  }

  const reader = pipe.traits.construct(pipe.blueprint) ? "construct" : pipe.traits.reader;
  if (!reader || pipe.malformed || hasUnreadableTemplate(pipe)) return;
  for (const name of unread)
    report(unreadInput.at(keyWithin(pipe.place, "inputs", name), { pipe: code, name, reader }));
};
