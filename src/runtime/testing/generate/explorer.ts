import { conditionRefused } from "../../diagnostics/catalogue/operators.js";
import type { Pipe } from "../../library/model.js";
import { type Goal, goalsMetBy, isBranch } from "../coverage.js";
import { nameOf } from "../names.js";
import { type Branch, branchesOf, branchOf } from "../outcomes.js";
import { type Performance, perform, Refusal, type Setup, type Subject } from "../perform.js";
import { Clues } from "./clues.js";
import { type Knob, knobsOf, PRESENCE } from "./knobs.js";
import { type Origin, Origins } from "./origins.js";
import { keysOf, NOTHING_SET, type Scenario, valueIn, withSetting } from "./scenario.js";
import { variations } from "./variations.js";

/** Runs for one condition: the first time, and when it is met again. */
const [FIRST_TRIES, LATER_TRIES] = [2000, 150];
/** Past this many steps, shorter lists make a case easier to read. */
const SHORT_RUN = 20;

export interface Trial {
  readonly scenario: Scenario;
  readonly setup: Setup;
  readonly run: Performance;
  readonly met: ReadonlySet<Goal>;
}

/** What all the searches of one suite share. */
export interface Progress {
  readonly reached: ReadonlySet<Goal>;
  /** Why a goal was not reached, as far as is known. */
  readonly reasons: Map<Goal, string>;
  /** How many more steps may be run. */
  stepsLeft: number;
}

/** A run that a case can pin: it ends well, or at a `fail` that the method means. */
export const isSound = ({ run: { failure } }: Trial): boolean => !failure || conditionRefused.is(failure.diagnostic);

export function faultOf({ run: { failure } }: Trial): string {
  return `The run fails: ${failure?.diagnostic.kind.message(failure.diagnostic.params)}`;
}

/** Tells two runs apart by all that a case pins. */
const courseOf = ({ run: { steps, decisions, failure } }: Trial): string =>
  JSON.stringify([
    steps.map(({ ref }) => ref),
    decisions.map(({ key, isOverruled }) => [key, isOverruled]),
    failure?.diagnostic.kind.code,
  ]);

/** Searches for the inputs and answers that lead one entry pipe down each of its outcomes. */
export class Explorer {
  /** Runs that take a branch which no case takes yet. */
  readonly leads = new Map<Branch, Trial>();
  private readonly origins: Origins;
  private readonly knobs = new Map<Pipe, readonly Knob[]>();
  private items: number | undefined;

  constructor(
    readonly entry: Pipe,
    private readonly subject: Subject,
    private readonly progress: Progress,
  ) {
    this.origins = new Origins(entry);
  }

  /** The run on mocks alone, with lists of one item if that makes a long run shorter. */
  async start(): Promise<Trial | Refusal> {
    const plain = await this.attempt(new Map());
    const isFine = !(plain instanceof Refusal) && isSound(plain);
    if (isFine && plain.run.steps.length <= SHORT_RUN) return plain;
    this.items = 1;
    const short = await this.attempt(new Map());
    const isBetter =
      !(short instanceof Refusal) && isSound(short) && (!isFine || short.run.steps.length < plain.run.steps.length);
    if (isBetter) return short;
    this.items = undefined;
    return plain;
  }

  /** Steers each condition of the run in turn, to a new outcome where it can, while the goal stays met. */
  async steered(from: Trial, goal?: Branch): Promise<Trial> {
    let trial = from;
    const held = goal ? [goal] : [];
    const visited = new Set<Pipe>();
    for (;;) {
      const condition = trial.run.decisions.find(({ pipe }) => !visited.has(pipe))?.pipe;
      if (!condition) return trial;
      visited.add(condition);
      const [branch, best] = (await this.bestOutcome(trial, condition, held)) ?? [];
      if (branch) held.push(branch);
      trial = best ?? trial;
    }
  }

  /** The same course, with only the settings that bear on it. */
  async trimmed(from: Trial): Promise<Trial> {
    const course = courseOf(from);
    const taken = [...from.met].filter(isBranch);
    let trial = from;
    const sameWith = async (scenario: Scenario): Promise<Trial | undefined> => {
      const other = await this.attempt(scenario);
      return !(other instanceof Refusal) && courseOf(other) === course ? other : undefined;
    };
    // A setting that the mock happens to agree with stays, so that the case says why it goes where it does.
    const matters = async (knob: Knob): Promise<boolean> => {
      if (knob.path.at(-1) === PRESENCE) return false;
      for (const value of knob.values) {
        const other =
          value === valueIn(trial.scenario, knob)
            ? trial
            : await this.attempt(withSetting(trial.scenario, knob, value));
        if (!(other instanceof Refusal) && isSound(other) && taken.some((one) => !other.met.has(one))) return true;
      }
      return false;
    };
    for (const [source, { settings }] of from.scenario) {
      for (const { knob } of settings.values())
        if (!(await matters(knob))) trial = (await sameWith(withSetting(trial.scenario, knob, undefined))) ?? trial;
      const given = trial.scenario.get(source) ?? NOTHING_SET;
      const others = new Map([...trial.scenario].filter(([one]) => one !== source));
      const without = given.settings.size === 0 ? await sameWith(others) : undefined;
      trial =
        without ?? (await sameWith(new Map(trial.scenario).set(source, { ...given, keepsOptional: false }))) ?? trial;
    }
    return trial;
  }

  private async attempt(scenario: Scenario): Promise<Trial | Refusal> {
    const { entry, subject, progress } = this;
    const { library, workspace } = subject;
    const { inputs, mock_outputs } = keysOf(scenario, library);
    const setup = {
      pipe: entry === library.mainPipe ? undefined : nameOf(entry, library),
      inputs,
      mock_inputs: entry.inputs.size > 0 || undefined,
      mock_items: this.items,
      mock_outputs,
    };
    workspace.checkCancelled?.();
    progress.stepsLeft--;
    try {
      const run = await perform(setup, subject, workspace.base);
      progress.stepsLeft -= run.trace.length;
      return { scenario, setup, run, met: new Set(goalsMetBy(run)) };
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }

  /** New outcomes come first, those that go on before those that end the run, and runs with a fault last. */
  private rankOf(branch: Branch, endsWell: boolean): number {
    const faults = [
      branch.target === "continue",
      this.progress.reached.has(branch),
      branch.target === "fail",
      !endsWell,
    ];
    return faults.reduce((rank, isSo, weight) => rank + (isSo ? 2 ** weight : 0), 0);
  }

  private knobsFor(condition: Pipe, { sources, ways }: Origin): readonly Knob[] {
    const known = this.knobs.get(condition);
    if (known) return known;
    const clues = new Clues(condition, ways);
    const knobs = [...sources].flatMap((source) => knobsOf(source, clues));
    this.knobs.set(condition, knobs);
    return knobs;
  }

  private async bestOutcome(
    from: Trial,
    condition: Pipe,
    held: readonly Branch[],
  ): Promise<[Branch, Trial] | undefined> {
    const { progress, leads } = this;
    const origin = this.origins.ofConditions.get(condition);
    if (!origin) return undefined;
    const isKnown = this.knobs.has(condition);
    const knobs = this.knobsFor(condition, origin);
    // A condition obeys a value only if none of its sources is left to be made up.
    const base = new Map(from.scenario);
    for (const source of origin.sources) base.set(source, base.get(source) ?? NOTHING_SET);
    const possible = branchesOf(condition).filter(({ impossibility }) => impossibility === undefined);
    const isHeld = held.some((branch) => branch.condition === condition);
    const isOpen = (branch: Branch): boolean => !progress.reached.has(branch) && !leads.has(branch);

    let best: { branch: Branch; trial: Trial; rank: number } | undefined;
    const consider = (trial: Trial): void => {
      for (const decision of trial.run.decisions.filter(({ pipe }) => pipe === condition)) {
        const branch = branchOf(decision);
        if (!branch || !trial.met.has(branch)) continue;
        if (!isSound(trial)) progress.reasons.set(branch, faultOf(trial));
        else if (isOpen(branch)) leads.set(branch, trial);
        const rank = this.rankOf(branch, isSound(trial));
        if (held.every((one) => trial.met.has(one)) && rank < (best?.rank ?? Infinity)) best = { branch, trial, rank };
      }
    };
    const bestRank = Math.min(...possible.map((branch) => this.rankOf(branch, true)));
    const tries = Math.max(isKnown ? LATER_TRIES : FIRST_TRIES, 2 * possible.length);
    for (const scenario of variations(base, knobs, tries)) {
      const trial = await this.attempt(scenario);
      if (!(trial instanceof Refusal)) consider(trial);
      const isSettled = best !== undefined && (best.rank === bestRank || (isHeld && isSound(best.trial)));
      if ((isSettled && !possible.some(isOpen)) || progress.stepsLeft <= 0) break;
    }
    consider(from);
    return best && [best.branch, best.trial];
  }
}
