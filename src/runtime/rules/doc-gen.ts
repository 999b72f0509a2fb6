import { posix } from "node:path";
import { modelReferenceOf } from "../../schemas/pipes/common.js";
import { missingResource } from "../diagnostics/catalogue/files.js";
import { incapableModel } from "../diagnostics/catalogue/models.js";
import { noDocumentEngine } from "../diagnostics/catalogue/operators.js";
import { resolveModel } from "../models/resolve.js";
import { within } from "../text/place.js";
import { ruleFor } from "./context.js";

/** A document's template file is in its method. */
export const checkTemplateFile = ruleFor("PipeDocGen", ({ code: pipe, blueprint, place, tree, bundle }, { report }) => {
  const name = blueprint.template_file;
  if (name === undefined) return;
  const isThere = !posix.isAbsolute(name) && tree.names.has(posix.join(posix.dirname(bundle.file.name), name));
  if (!isThere) report(missingResource.at(within(place, "template_file"), { pipe, name }));
});

/** The deck has an engine that prints the document's format from its source. */
export const checkDocumentEngine = ruleFor("PipeDocGen", ({ code: pipe, blueprint, place }, { deck, report }) => {
  const { format, model = "", template, template_file: file } = blueprint;
  const isHtml = template !== undefined || file?.endsWith(".html");
  const source = isHtml ? "html" : file === undefined ? "layout" : "template_file";
  const catalogue = deck.of("doc_gen");
  const [engine = ""] = resolveModel(modelReferenceOf(model), catalogue)?.handles ?? [];
  const isStock = catalogue.handles.get(engine)?.isStock;
  const hasDefault = Object.hasOwn(catalogue.choice_defaults, `${format}.${source}`);
  if (isStock && source !== "layout") {
    report(incapableModel.at(within(place, "model"), { pipe, handle: engine, capability: "a template" }));
  } else if (!hasDefault && isStock !== false) {
    const from = source === "layout" ? "its inputs" : "a template";
    report(noDocumentEngine.at(within(place, "format"), { pipe, format, source: from }));
  }
});
