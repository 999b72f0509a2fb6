import { writeFlow } from "../concepts/writing.js";
import { keyRuleBroken } from "../diagnostics/catalogue/declarations.js";
import { unusableInput, wrongInput } from "../diagnostics/catalogue/operators.js";
import { within } from "../text/place.js";
import { ruleFor } from "./context.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

const IMAGE_SETTINGS = ["page_views", "page_views_dpi", "page_image_captions", "max_page_images"] as const;

/** An extraction reads one file, and only a document has pages to set. */
export const checkExtract = ruleFor("PipeExtract", (pipe, { report }) => {
  for (const [name, slot] of pipe.inputs) {
    const { native, broken } = slot.concept;
    const isFile = native === "Image" || native === "Document";
    if (!broken && !(isFile && slot.multiplicity === "single")) {
      const kind = isFile || native === "Dynamic" ? unusableInput : wrongInput;
      const concept = writeFlow(slot, pipe.domain);
      report(
        kind.at(slot.place, {
          pipe: pipe.code,
          type: pipe.blueprint.type,
          name,
          concept,
          expected: "one Document or one Image",
        }),
      );
    }
    for (const key of native === "Image" ? IMAGE_SETTINGS : []) {
      if (pipe.blueprint[key] === undefined || pipe.blueprint[key] === false) continue;
      report(keyRuleBroken.at(within(pipe.place, key), { owner: `Pipe '${pipe.code}'`, rule: "image_pages" }));
    }
  }
});
