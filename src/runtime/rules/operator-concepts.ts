import { fits, isShapedAs, refines } from "../concepts/compatibility.js";
import { classWithin } from "../concepts/holding.js";
import { NATIVES } from "../concepts/natives.js";
import { writeFlow } from "../concepts/writing.js";
import { keyRuleBroken } from "../diagnostics/catalogue/declarations.js";
import { toleratedOutput } from "../diagnostics/catalogue/flow.js";
import {
  imageFromLlm,
  shapelessValue,
  unusableInput,
  wrongInput,
  wrongOutput,
} from "../diagnostics/catalogue/operators.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { isPipeOf, type Pipe } from "../library/model.js";
import { within } from "../text/place.js";
import type { Rule } from "./context.js";

export function refuseOutput(pipe: Pipe, expected: string, report: Report, kind = wrongOutput): void {
  const { code, blueprint, output, domain } = pipe;
  report(kind.at(output.place, { pipe: code, type: blueprint.type, concept: writeFlow(output, domain), expected }));
}

const IMAGE_SETTINGS = ["page_views", "page_views_dpi", "page_image_captions", "max_page_images"] as const;

function checkExtract(pipe: Pipe<"PipeExtract">, report: Report): void {
  for (const [name, slot] of pipe.inputs) {
    const { native, broken } = slot.concept;
    const isFile = native === "Image" || native === "Document";
    if (!broken && !(isFile && slot.multiplicity === "single")) {
      const kind = isFile || native === "Dynamic" ? unusableInput : wrongInput;
      const concept = writeFlow(slot, pipe.domain);
      report(
        kind.at(slot.place, {
          pipe: pipe.code,
          type: "PipeExtract",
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
}

function checkLlm(pipe: Pipe<"PipeLLM">, report: Report): void {
  const { concept } = pipe.output;
  if (concept === NATIVES.Anything) refuseOutput(pipe, "a concept with a structure, or text", report);
  else if (concept !== NATIVES.Dynamic && fits(concept, NATIVES.Image)) {
    refuseOutput(pipe, "text or a structure with no Image field; a PipeImgGen makes images", report, imageFromLlm);
  } else if (pipe.blueprint.structuring_method === "preliminary_text" && fits(concept, NATIVES.Text)) {
    refuseOutput(pipe, "a structure, as structuring_method is 'preliminary_text'", report);
  }
}

/** Which concepts each type of operator can take and give. */
export const checkOperatorConcepts: Rule = (pipe, { report }) => {
  const { code, domain, output, blueprint } = pipe;
  const { concept } = output;
  if (isPipeOf(pipe, "PipeExtract")) checkExtract(pipe, report);
  if (concept.broken) return;
  const held = blueprint.type === "PipeLLM" || blueprint.type === "PipeStructure" ? classWithin(concept) : undefined;
  if (held)
    refuseOutput(
      pipe,
      `a structure with no field of ${held.code}: the runtime cannot describe a Python class inside a structure table`,
      report,
    );
  else if (isPipeOf(pipe, "PipeLLM")) checkLlm(pipe, report);
  else if (blueprint.type === "PipeImgGen" && concept.native !== "Image")
    refuseOutput(pipe, "Image, or refine it", report);
  else if (blueprint.type === "PipeDocGen" && concept.native !== "Document")
    refuseOutput(pipe, "Document, or refine it", report);
  else if (blueprint.type === "PipeCompose" && blueprint.template !== undefined) {
    const isText = isShapedAs(concept, NATIVES.Text) || refines(concept, NATIVES.Html);

    if (!isText) refuseOutput(pipe, "Text or Html, or refine one; a construct makes a structure", report);
  } else if (concept === NATIVES.Anything && (blueprint.type === "PipeSearch" || blueprint.type === "PipeCompose")) {
    report(shapelessValue.at(output.place, { pipe: code, use: "outputs" }));
  } else if (blueprint.type === "PipeSearch" && concept.native !== "SearchResult" && concept.native !== undefined) {
    const given = { concept: NATIVES.SearchResult, multiplicity: "single" } as const;
    report(toleratedOutput.at(output.place, { pipe: code, domain, declared: output, given, source: "a search gives" }));
  }
};
