import type { PipeKind } from "../../schemas/pipe.js";
import type { Report } from "../diagnostics/diagnostic.js";
import { isPipeOf, type Pipe } from "../library/model.js";
import type { Deck } from "../models/deck.js";

export interface RuleContext {
  readonly report: Report;
  readonly deck: Deck;
  /** The pipes that a controller declared before them calls. */
  readonly calledEarly: ReadonlySet<Pipe>;
}

/** Checks one pipe. It reports and goes on, and says nothing of what is reported already. */
export type Rule = (pipe: Pipe, context: RuleContext) => void;

/** A rule for one type of pipe. */
export function ruleFor<Kind extends PipeKind>(
  kind: Kind,
  check: (pipe: Pipe & Pipe<Kind>, context: RuleContext) => void,
): Rule {
  return (pipe, context) => {
    if (isPipeOf(pipe, kind)) check(pipe, context);
  };
}
