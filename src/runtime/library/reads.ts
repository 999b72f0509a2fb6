import { constructFields } from "../../schemas/pipes/compose.js";
import { type Place, within } from "../text/place.js";
import type { Pipe } from "./model.js";
import { placeIn } from "./templates.js";

export interface Read {
  readonly name: string;
  readonly key: string;
  readonly place: Place;
  readonly guarded: boolean;
  readonly inherited: boolean;
}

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
  for (const [field, path] of constructFields(pipe.traits.construct(pipe.blueprint))) {
    if (field.kind !== "from") continue;
    const [name = ""] = field.from.split(".", 1);
    const place = { ...within(pipe.place, ...path, "from"), span: { start: 0, end: name.length } };
    reads.push({ name, guarded: true, key: "construct", inherited: false, place });
  }
  return reads;
}

export const hasUnreadableTemplate = ({ templates }: Pipe): boolean =>
  templates.some(({ template }) => template.faults.some(({ kind }) => kind === "syntax" || kind === "limit"));
