import type { Location } from "../../schemas/results.js";
import type { CheckedMethod } from "../check-method.js";
import { reachableFrom } from "../library/find-pipe.js";
import type { Pipe } from "../library/model.js";
import { locate } from "../toml/locate.js";
import { type Branch, branchesOf, branchOf } from "./outcomes.js";
import type { Performance } from "./perform.js";

export type Goal = Pipe | Branch;

export interface Gap {
  readonly pipe_ref: string;
  /** A key of the condition's `outcomes`, or `default_outcome`. */
  readonly outcome?: string | undefined;
  readonly location: Location;
  readonly reason?: string | undefined;
}

export const isBranch = (goal: Goal): goal is Branch => "condition" in goal;

export function gapOf(goal: Goal, reason?: string): Gap {
  const location = locate(goal.place);
  if (!isBranch(goal)) return { pipe_ref: goal.ref, location, reason };
  const { condition, key = "default_outcome", impossibility } = goal;
  return { pipe_ref: condition.ref, outcome: key, location, reason: impossibility ?? reason };
}

/** The pipes that ran, and the outcomes that were obeyed. */
export const goalsMetBy = ({ visits, decisions }: Performance): Goal[] => [
  ...visits.keys(),
  ...decisions.flatMap((decision) => (decision.isOverruled ? [] : (branchOf(decision) ?? []))),
];

/** The method's own pipes and outcomes, and those of them that runs have reached. */
export class Coverage {
  readonly pipes: readonly Pipe[];
  readonly branches: readonly Branch[];
  readonly reached = new Set<Goal>();

  constructor({ pipes, sources }: CheckedMethod) {
    this.pipes = [...reachableFrom(pipes)].filter(({ tree }) => tree === sources.tree);
    this.branches = this.pipes.flatMap(branchesOf);
  }

  add(run: Performance): void {
    for (const goal of goalsMetBy(run)) this.reached.add(goal);
  }

  /** Every condition must have a default, so one that no value can take is no gap. */
  summary(reasons?: ReadonlyMap<Goal, string>) {
    const branches = this.branches.filter(({ key, impossibility }) => key !== undefined || impossibility === undefined);
    const tally = (goals: readonly Goal[]) => ({
      covered: goals.filter((goal) => this.reached.has(goal)).length,
      total: goals.length,
    });
    const gaps = [...this.pipes, ...branches].filter((goal) => !this.reached.has(goal));
    return {
      pipes: tally(this.pipes),
      outcomes: tally(branches),
      uncovered: gaps.map((goal) => gapOf(goal, reasons?.get(goal))),
    };
  }
}
