import type { Flow } from "../concepts/concept.js";
import { imageWithin } from "../concepts/holding.js";
import { isDeadEnd, walkFields } from "../concepts/paths.js";
import type { VariableRead } from "../template/types.js";
import type { Pipe, PipeTemplate } from "./model.js";
import { OUTPUT_FILENAME } from "./templates.js";

/** A read in a prompt that reaches images or documents, which go to the model as files. */
export interface Attachment {
  readonly template: PipeTemplate;
  readonly read: VariableRead;
  readonly kind: "Image" | "Document";
  readonly isList: boolean;
}

function attachmentsThrough(pipe: Pipe, flowOf: (name: string) => Flow | undefined): Attachment[] {
  const { attaches } = pipe.traits;
  if (attaches.length === 0) return [];
  const prompts = pipe.templates.filter(({ key }) => key !== OUTPUT_FILENAME);
  return prompts.flatMap((template) =>
    template.template.reads.flatMap((read): Attachment[] => {
      const slot = flowOf(read.path[0]);
      const type = slot && read.whole ? walkFields(slot, read.path.slice(1)) : undefined;
      if (!type || isDeadEnd(type)) return [];
      const held = type.kind === "list" ? type.item : type;
      if (held.kind !== "concept") return [];
      // @quirk list-field-as-images: The reference takes a list in a field for images if its items hold any.
      const isInField = type.kind === "list" && read.path.length > (slot?.multiplicity === "single" ? 1 : 2);
      const native = isInField && imageWithin(held.concept) ? "Image" : held.concept.native;
      const kind = attaches.find((one) => one === native);
      return kind ? [{ template, read, kind, isList: type.kind === "list" }] : [];
    }),
  );
}

const known = new WeakMap<Pipe, readonly Attachment[]>();

export function attachmentsOf(pipe: Pipe): readonly Attachment[] {
  const attachments = known.get(pipe) ?? attachmentsThrough(pipe, (name) => pipe.inputs.get(name));
  known.set(pipe, attachments);
  return attachments;
}

/**
 * Reads such as `pages.page_view`.
 * @quirk images-read-off-a-list: The reference tries to attach an item's image that is read on the list itself, and
 * fails.
 */
export function imagesReadOffLists(pipe: Pipe): Attachment[] {
  const itemOf = (name: string): Flow | undefined => {
    const slot = pipe.inputs.get(name);
    return slot && slot.multiplicity !== "single" ? { concept: slot.concept, multiplicity: "single" } : undefined;
  };
  return attachmentsThrough(pipe, itemOf).filter(
    ({ kind, read }) => kind === "Image" && read.path.length > 1 && read.path[1] !== "items",
  );
}
