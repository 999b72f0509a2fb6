import type { PipeKind } from "../../schemas/pipe.js";
import {
  undeclaredVariable,
  unguardedInConstruct,
  unguardedRead,
  unreadInput,
  unwiredVariable,
} from "../diagnostics/catalogue/templates.js";
import { isPipeOf, type Pipe } from "../library/model.js";
import { constructFields, placeIn } from "../library/templates.js";
import { keyWithin, type Place, within } from "../text/place.js";
import { nearestNames } from "../text/suggest.js";
import type { Rule } from "./context.js";

export interface Read {
  readonly name: string;
  readonly key: string;
  readonly place: Place;
  readonly guarded: boolean;
  readonly inherited: boolean;
}

/** The pipes that must read every input that they declare, and what does the reading. */
const READERS: Partial<Record<PipeKind, string>> = {
  PipeLLM: "prompt",
  PipeImgGen: "prompt",
  PipeSearch: "prompt",
  PipeJudge: "prompt",
  PipeCompose: "template",
};

/** The runtime sets these itself, and asks no input for them. */
const isRuntimeName = (name: string): boolean => name.startsWith("_") || name === "place_holder";

/** Every place where a pipe's templates and construct name a variable. */
export function readsOf(pipe: Pipe): Read[] {
  const reads = pipe.templates.flatMap((template) =>
    template.template.reads.map(({ path: [name], span, guarded }) => ({
      name,
      guarded,
      key: template.key,
      inherited: template.inherited,
      place: placeIn(template, span),
    })),
  );
  const construct = isPipeOf(pipe, "PipeCompose") ? pipe.blueprint.construct : undefined;
  for (const [field, path] of construct ? constructFields(construct) : []) {
    if (field.kind !== "from") continue;
    const [name = ""] = field.from.split(".", 1);
    const place = { ...within(pipe.place, ...path, "from"), span: { start: 0, end: name.length } };
    reads.push({ name, guarded: true, key: "construct", inherited: false, place });
  }
  return reads;
}

export const hasUnreadableTemplate = ({ templates }: Pipe): boolean =>
  templates.some(({ template }) => template.faults.some(({ kind }) => kind === "syntax" || kind === "limit"));

/** Every variable is an input, every input is read, and an optional one only under a guard. */
export const checkVariables: Rule = (pipe, { report, calledEarly }) => {
  const { code, inputs } = pipe;
  const reads = readsOf(pipe);
  const used = new Set(
    reads
      .filter(({ inherited, key, name }) => !inherited && (key === "construct" || name !== "place_holder"))
      .map(({ name }) => name),
  );
  // A dotted name is reported as a bad name, and then stands for its root.
  const rootOf = (name: string): string => name.split(".", 1).join("");
  const roots = new Set([...inputs.keys()].map(rootOf));
  const unread = new Set([...inputs.keys()].filter((name) => !used.has(rootOf(name))));
  const reported = new Set<string>();
  for (const { name, key, place, guarded } of reads) {
    if (reported.has(name) || (roots.has(name) && (guarded || inputs.get(name)?.presence !== "optional"))) continue;
    reported.add(name);
    if (roots.has(name))
      report((key.startsWith("construct") ? unguardedInConstruct : unguardedRead).at(place, { pipe: code, key, name }));
    else if (key === "construct" || !isRuntimeName(name)) {
      const suggestions = nearestNames(name, inputs.keys());
      const kind = isPipeOf(pipe, "PipeCondition") && calledEarly.has(pipe) ? unwiredVariable : undeclaredVariable;
      report(kind.at(place, { pipe: code, key, name, suggestions }));
      // The input that a misspelt variable meant is no second fault.
      if (suggestions[0]) unread.delete(suggestions[0]);
    }
  }

  const reader = isPipeOf(pipe, "PipeCompose") && pipe.blueprint.construct ? "construct" : READERS[pipe.blueprint.type];
  if (!reader || pipe.malformed || hasUnreadableTemplate(pipe)) return;
  for (const name of unread)
    report(unreadInput.at(keyWithin(pipe.place, "inputs", name), { pipe: code, name, reader }));
};
