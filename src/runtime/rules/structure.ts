import { fits, refines } from "../concepts/compatibility.js";
import { NATIVES } from "../concepts/natives.js";
import { writeFlow } from "../concepts/writing.js";
import { type KeyRule, keyRuleBroken } from "../diagnostics/catalogue/declarations.js";
import { aheadOfRuntime } from "../diagnostics/catalogue/files.js";
import { unusableInput, wrongInput } from "../diagnostics/catalogue/operators.js";
import { isPipeOf, type Pipe } from "../library/model.js";
import { within } from "../text/place.js";
import type { Rule } from "./context.js";
import { refuseOutput } from "./operator-concepts.js";

// Standard 9.1.3, "Validation Rules": stage 4, "Pipe Type-Specific Validation".

const FLAT_TYPES = ["text", "integer", "number", "boolean", "date", "datetime", "choices"];

export const readsSpreadsheet = (pipe: Pipe): boolean =>
  pipe.blueprint.type === "PipeStructure" &&
  [...pipe.inputs.values()].some(({ concept }) => concept.native === "Document");

/** PipeStructure turns one text into a structure, or one spreadsheet into a list of rows. */
export const checkStructure: Rule = (pipe, { report }) => {
  const [input] = pipe.inputs;
  if (!isPipeOf(pipe, "PipeStructure") || !input) return;
  const { code, blueprint, output } = pipe;
  const [name, slot] = input;
  const refuse = (isBroken: boolean, rule: KeyRule, key: string): void => {
    if (isBroken) report(keyRuleBroken.at(within(pipe.place, key), { owner: `Pipe '${code}'`, rule }));
  };
  refuse(slot.multiplicity !== "single", "structure_list", "inputs");
  if (slot.concept.broken || output.concept.broken) return;

  if (readsSpreadsheet(pipe)) {
    const fields = [...output.concept.fields.values()];
    const isFlat = fields.length > 0 && fields.every(({ type }) => FLAT_TYPES.includes(type.kind));
    refuse(
      output.multiplicity !== "list" || !isFlat || refines(output.concept, NATIVES.Text),
      "sheet_output",
      "output",
    );
    refuse(blueprint.model !== undefined, "sheet_model", "model");
    const rowType = output.concept.fields.get(blueprint.row_field ?? "")?.type.kind;
    refuse(
      blueprint.row_field !== undefined && rowType !== "integer" && rowType !== "number",
      "row_field",
      "row_field",
    );
    report(
      aheadOfRuntime.at(slot.place, {
        feature: "a PipeStructure that reads a spreadsheet",
        instead: "extract the document's text first",
      }),
    );
    return;
  }
  refuse((blueprint.table ?? blueprint.sheet_range ?? blueprint.row_field) !== undefined, "sheet_keys", "inputs");
  if (!refines(slot.concept, NATIVES.Text)) {
    const kind = fits(slot.concept, NATIVES.Text) ? unusableInput : wrongInput;
    report(
      kind.at(slot.place, {
        pipe: code,
        type: blueprint.type,
        name,
        concept: writeFlow(slot, pipe.domain),
        expected: "Text, or refine it",
      }),
    );
  }
  if (output.concept === NATIVES.Anything || fits(output.concept, NATIVES.Text)) {
    refuseOutput(pipe, "a structure that is not text and has no field of the concept Text", report);
  }
};
