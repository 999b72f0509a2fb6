import type { TomlTable } from "../../../schemas/toml.js";
import type { CheckedMethod } from "../../check-method.js";
import { reachableFrom } from "../../library/find-pipe.js";
import type { Pipe } from "../../library/model.js";
import { asToml } from "../cases.js";
import { Coverage, type Goal, isBranch } from "../coverage.js";
import { nameOf } from "../names.js";
import { type Branch, branchesOf } from "../outcomes.js";
import { Refusal, type Subject } from "../perform.js";
import { stampOf } from "../stamp.js";
import { Explorer, faultOf, isSound, type Progress, type Trial } from "./explorer.js";
import { Pins } from "./pins.js";

/** The steps that all the searches of one suite may run. */
const MOST_STEPS = 1_500_000;
const MOST_NAMED = 3;
const LONGEST_KEY = 40;

export interface Suite {
  readonly cases: readonly TomlTable[];
  /** The pipes and outcomes that no case reaches, each with why. */
  readonly unreached: ReadonlyMap<Goal, string>;
}

function describe({ condition, key }: Branch): string {
  return key === undefined
    ? `${condition.code} takes its default`
    : `${condition.code} gives ${key.slice(0, LONGEST_KEY) || "nothing"}`;
}

/** Callers before what they call, so that a pipe gets a case of its own only where no caller reaches it. */
function callersFirst(pipes: readonly Pipe[], main: Pipe | undefined): Pipe[] {
  const reach = new Map(pipes.map((pipe) => [pipe, pipe === main ? Infinity : reachableFrom([pipe]).size]));
  return pipes.toSorted((a, b) => (reach.get(b) ?? 0) - (reach.get(a) ?? 0));
}

class SuiteWriter {
  readonly cases: TomlTable[] = [];
  readonly coverage: Coverage;
  readonly progress: Progress;
  private readonly pins: Pins;
  private readonly names: Set<string>;
  private readonly own: ReadonlySet<Goal>;

  constructor(
    method: CheckedMethod,
    private readonly subject: Subject,
    takenNames: Iterable<string>,
  ) {
    this.coverage = new Coverage(method);
    const { pipes, branches, reached } = this.coverage;
    this.progress = { reached, reasons: new Map(), stepsLeft: MOST_STEPS };
    this.pins = new Pins(method.library, new Set(pipes));
    this.names = new Set(takenNames);
    this.own = new Set([...pipes, ...branches]);
  }

  readonly isOpen = (goal: Goal): boolean =>
    this.own.has(goal) && !this.coverage.reached.has(goal) && !(isBranch(goal) && goal.impossibility);

  async explore(entry: Pipe): Promise<void> {
    const explorer = new Explorer(entry, this.subject, this.progress);
    const start = await explorer.start();
    if (start instanceof Refusal) {
      this.progress.reasons.set(entry, start.failure.message);
      return;
    }
    await this.keep(explorer, await explorer.steered(start));
    // Steering one lead finds others, which this loop meets too.
    for (const [branch, lead] of explorer.leads) {
      if (!this.isOpen(branch)) continue;
      const steered = await explorer.steered(lead, branch);
      await this.keep(explorer, isSound(steered) ? steered : lead);
    }
  }

  private async keep(explorer: Explorer, found: Trial): Promise<void> {
    if (!isSound(found)) {
      for (const goal of found.met) this.progress.reasons.set(goal, faultOf(found));
      return;
    }
    const news = [...found.met].filter(this.isOpen);
    if (news.length === 0) return;
    const { setup, run } = await explorer.trimmed(found);
    this.coverage.add(run);
    const name = this.nameFor(explorer.entry, news.filter(isBranch));
    const table = asToml(setup) as TomlTable;
    const expect = Object.fromEntries(
      Object.entries(this.pins.of(run)).filter(([, value]) => value !== undefined),
    ) as TomlTable;
    this.cases.push({ name, generated: stampOf({ name, ...table, expect }), ...table, expect });
  }

  private nameFor(entry: Pipe, branches: readonly Branch[]): string {
    const { library } = this.subject;
    const named = branches.slice(0, MOST_NAMED).map(describe);
    const more = branches.length > MOST_NAMED ? ` and ${branches.length - MOST_NAMED} more` : "";
    const isSelf = branches[0]?.condition === entry;
    const course =
      named.length > 0 ? `${isSelf ? "" : `${nameOf(entry, library)}: `}${named.join(", ")}${more}` : undefined;
    const wish = course ?? `${nameOf(entry, library)} runs`;
    let name = wish;
    for (let copy = 2; this.names.has(name); copy++) name = `${wish} (${copy})`;
    this.names.add(name);
    return name;
  }

  reasonFor(goal: Goal): string {
    const { reasons, stepsLeft } = this.progress;
    const known = (isBranch(goal) ? goal.impossibility : undefined) ?? reasons.get(goal);
    if (known !== undefined) return known;
    if (stepsLeft <= 0) return `The search ended at its limit of ${MOST_STEPS} steps.`;
    if (!isBranch(goal)) return "No case leads to it.";
    const wanted = goal.key === undefined ? "a text that no outcome names" : `'${goal.key}'`;
    return reasons.get(goal.condition) ?? `No value that was tried makes the expression give ${wanted}.`;
  }
}

/** Cases that between them reach every pipe and outcome that they can. The same method gives the same cases. */
export async function generateSuite(
  method: CheckedMethod,
  subject: Subject,
  takenNames: Iterable<string>,
): Promise<Suite> {
  const writer = new SuiteWriter(method, subject, takenNames);
  const { pipes, branches, reached } = writer.coverage;
  for (const pipe of callersFirst(pipes, method.library.mainPipe))
    if ([pipe, ...branchesOf(pipe)].some(writer.isOpen)) await writer.explore(pipe);
  const unreached = [...pipes, ...branches].filter((goal) => !reached.has(goal));
  return { cases: writer.cases, unreached: new Map(unreached.map((goal) => [goal, writer.reasonFor(goal)])) };
}
