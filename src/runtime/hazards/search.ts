import type { Pipe } from "../library/model.js";
import { type Clues, joinedClues } from "./clues.js";
import { type Assignment, type Event, type TrialResult, Trials } from "./trial.js";
import { Length, type Setting, settingsFor, type Variable } from "./variables.js";

export interface Change {
  readonly variable: Variable;
  readonly setting: Setting;
}

export interface Trial extends TrialResult {
  readonly entry: Pipe;
  /** How it differs from a run on mocks. The last is what set it apart from the trial before. */
  readonly changes: readonly Change[];
}

/** How many pipes may run in all, so that the search stays linear in the method's size. */
const WORK = { least: 4000, perPipe: 10 };
const MOST_CHANGES = 6;

function assignmentWith(assignment: Assignment, { variable, setting }: Change): Assignment {
  const { source } = variable;
  return new Map(assignment).set(source, new Map(assignment.get(source)).set(variable, setting));
}

const isSame = (a: Setting, b: Setting): boolean =>
  a instanceof Length && b instanceof Length ? a.items === b.items : a === b;

/**
 * Looks for the answers that take a method somewhere new. It starts from mocks, and sets each part that a pipe has read
 * to each value worth trying. A trial that takes a new turn, or reads a new part, is varied in its turn from there on.
 */
export class Search {
  private readonly trials: Trials;
  private readonly seen = new Map<Pipe, Set<string | Variable>>();
  private readonly settings = new Map<Pipe, Map<Variable, readonly Setting[]>>();
  private readonly paired = new Set<Variable>();
  private readonly orders: boolean;
  private joined: Clues | undefined;

  constructor(private readonly clues: ReadonlyMap<Pipe, Clues>) {
    this.orders = [...clues.values()].some(({ orders }) => orders);
    this.trials = new Trials((pipe) => clues.get(pipe) as Clues, WORK.least + WORK.perPipe * clues.size);
  }

  /** Those with fewer changes come first. */
  *from(entries: readonly Pipe[]): Generator<Trial> {
    const queue = entries.map((entry) => ({ entry, changes: [] as Change[], assignment: new Map() as Assignment }));
    for (const { entry, changes, assignment: before } of queue) {
      const last = changes.at(-1);
      const assignment = last ? assignmentWith(before, last) : before;
      const result = this.trials.run(entry, assignment);
      if (!result) return;
      yield { entry, changes, ...result };
      for (const change of this.changesAfter(result.events, changes))
        queue.push({ entry, changes: [...changes, change], assignment });
    }
  }

  private isNew(event: Event): boolean {
    if (event.kind !== "read" && event.kind !== "turn") return false;
    const seen = this.seen.get(event.pipe) ?? new Set();
    this.seen.set(event.pipe, seen);
    return seen.size < seen.add(event.kind === "read" ? event.variable : event.way).size;
  }

  /** Two items can fail to be put in order where one cannot, with no new turn. */
  private isFirstPair(change: Change | undefined): boolean {
    const isPair = this.orders && change?.setting instanceof Length && change.setting.items === 2;
    return isPair && this.paired.size < this.paired.add(change.variable).size;
  }

  private settingsOf(pipe: Pipe, variable: Variable): readonly Setting[] {
    const known = this.settings.get(pipe) ?? new Map<Variable, readonly Setting[]>();
    this.settings.set(pipe, known);
    let settings = known.get(variable);
    if (!settings) {
      const own = this.clues.get(pipe) as Clues;
      if (own.copies) this.joined ??= joinedClues([...this.clues.values()]);
      settings = own.isPlain
        ? []
        : settingsFor(variable, (own.copies && this.joined) || own, pipe.traits.modelType === undefined);
      known.set(variable, settings);
    }
    return settings;
  }

  private changesAfter(events: readonly Event[], made: readonly Change[]): Change[] {
    const tried = new Map<Variable, Setting[]>();
    let isPastNew = this.isFirstPair(made.at(-1));
    for (const event of events) {
      isPastNew = this.isNew(event) || isPastNew;
      if (!isPastNew || event.kind !== "read" || made.length >= MOST_CHANGES) continue;
      const { pipe, variable } = event;
      const own = tried.get(variable) ?? [];
      tried.set(variable, own);
      for (const setting of this.settingsOf(pipe, variable))
        if (!own.some((other) => isSame(other, setting))) own.push(setting);
    }
    // A number that led here may be varied again, by what is compared with it here. Any other change must stand.
    const isFixed = (variable: Variable): boolean =>
      made.some(
        (change) =>
          change.variable === variable && typeof change.setting !== "bigint" && typeof change.setting !== "number",
      );
    return [...tried].flatMap(([variable, settings]) =>
      isFixed(variable) ? [] : settings.map((setting) => ({ variable, setting })),
    );
  }
}
