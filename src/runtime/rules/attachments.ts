import type { Concept } from "../concepts/concept.js";
import { NATIVES } from "../concepts/natives.js";
import { isDeadEnd, walkFields } from "../concepts/paths.js";
import { shapelessValue, wrongInput } from "../diagnostics/catalogue/operators.js";
import { badAttachment } from "../diagnostics/catalogue/templates.js";
import { attachmentsOf } from "../library/attachments.js";
import { placeIn } from "../library/templates.js";
import type { Rule } from "./context.js";

function holdsImages({ native, fields, broken }: Concept): boolean {
  if (broken || native === "Page" || native === "TextAndImages") return true;
  return [...fields.values()].some(({ type }) => type.kind === "concept" && type.concept.native === "Image");
}

/** What a prompt may do with images and documents. */
export const checkAttachments: Rule = (pipe, { report }) => {
  const { type } = pipe.blueprint;
  if (pipe.traits.attaches.length === 0) return;
  for (const { template, read, kind, isList } of attachmentsOf(pipe)) {
    const [place, { key }] = [placeIn(template, read.span), template];
    if (key.startsWith("question")) {
      const expected = "shown in 'prompt': a question holds only text";
      report(wrongInput.at(place, { pipe: pipe.code, type, name: read.path.join("."), concept: kind, expected }));
    } else if (kind === "Image" && isList && read.path.length > 1) {
      report(badAttachment.at(place, { pipe: pipe.code, key, fault: "nested_list" }));
    }
  }
  for (const template of pipe.templates) {
    for (const { path, span, filters } of template.template.reads) {
      const slot = pipe.inputs.get(path[0]);
      const place = placeIn(template, span);
      if (slot?.concept === NATIVES.Anything && path.length > 1)
        report(shapelessValue.at(place, { pipe: pipe.code, use: "reads a field of" }));
      if (!slot || !filters.includes("with_images")) continue;
      const reached = walkFields(slot, path.slice(1));
      if (isDeadEnd(reached)) continue;
      const held = reached.kind === "list" ? reached.item : reached;
      if (held.kind !== "concept" || !holdsImages(held.concept))
        report(badAttachment.at(place, { pipe: pipe.code, key: template.key, fault: "no_images" }));
    }
  }
};
