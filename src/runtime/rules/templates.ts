import { unresolvedPath } from "../diagnostics/catalogue/flow.js";
import {
  inlineAt,
  privateName,
  renderFailed,
  templateDoubtful,
  templateInvalid,
  templateLimit,
  templateRefused,
  templateSyntax,
} from "../diagnostics/catalogue/templates.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Pipe, PipeTemplate } from "../library/model.js";
import { placeIn } from "../library/templates.js";
import type { TemplateFault } from "../template/types.js";
import { nearestNames } from "../text/suggest.js";
import type { Rule } from "./context.js";

const KINDS = {
  syntax: templateSyntax,
  inline_at: inlineAt,
  unavailable: templateInvalid,
  private_name: privateName,
  refused: templateRefused,
  render: renderFailed,
  limit: templateLimit,
};

/** A strict template's dotted paths are held to the declared fields, as a construct's are. */
function unfollowedPath(pipe: Pipe, template: PipeTemplate, { name, known, span }: TemplateFault): Diagnostic | false {
  const read = template.template.reads.find(({ path }) => path.length > 1 && path.includes(name ?? "", 1));
  if (!read || name === undefined || !known) return false;
  const [path, suggestions] = [read.path.join("."), nearestNames(name, known)];
  return unresolvedPath.at(placeIn(template, span), { pipe: pipe.code, path, segment: name, known, suggestions });
}

export function templateDiagnostic(pipe: Pipe, template: PipeTemplate, fault: TemplateFault): Diagnostic {
  const { reason, name, known, span } = fault;
  const unfollowed = pipe.traits.hasStrictTemplates && unfollowedPath(pipe, template, fault);
  if (unfollowed) return unfollowed;
  const isDomainSyntax = template.inherited && fault.kind === "syntax";
  const kind = fault.conditional ? templateDoubtful : isDomainSyntax ? templateInvalid : KINDS[fault.kind];
  const suggestions = name === undefined ? [] : nearestNames(name, known ?? []);
  return kind.at(placeIn(template, span), { pipe: pipe.code, key: template.key, reason, name, known, suggestions });
}

/** The faults that show in a template without rendering it. */
export const checkTemplates: Rule = (pipe, { report }) => {
  for (const template of pipe.templates) {
    for (const fault of template.template.faults) report(templateDiagnostic(pipe, template, fault));
  }
};
