import type { Span } from "../text/source.js";
import type { TemplateFault, TemplateFaultKind } from "./types.js";

/** Stops a parse or a rendering. Code that knows no place leaves `span` to the nearest expression. */
export class TemplateError {
  constructor(
    readonly kind: TemplateFaultKind,
    readonly reason: string,
    public span?: Span,
    readonly names: Pick<TemplateFault, "name" | "known"> = {},
  ) {}
}

export function fail(reason: string): never {
  throw new TemplateError("render", reason);
}
