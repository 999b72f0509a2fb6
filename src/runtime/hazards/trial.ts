import { Content, type Contents, type Stuff } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import { aliasFails } from "../diagnostics/catalogue/hazards.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { execute, gatherInputs, skipped } from "../dry-run/execute.js";
import { MOCK_INPUT_ITEMS } from "../dry-run/rehearsal.js";
import {
  type Decision,
  type Frame,
  type Held,
  isStuff,
  type Memory,
  type Outcome,
  type Request,
  type Run,
  RunFault,
} from "../dry-run/run.js";
import type { Pipe, PipeTemplate } from "../library/model.js";
import { askedMultiplicity } from "../library/steps.js";
import type { Lack, Watcher } from "../template/types.js";
import type { Span } from "../text/source.js";
import { AnswerMaker, type Settings } from "./answers.js";
import type { Clues } from "./clues.js";
import { Source, type Variable } from "./variables.js";

/** How each source differs from its mock in one trial. */
export type Assignment = ReadonlyMap<Source, Settings>;

export type Event = Readonly<
  | { kind: "read"; pipe: Pipe; variable: Variable }
  /** A test in a template, or a condition, went one way. */
  | { kind: "turn"; pipe: Pipe; way: string }
  | { kind: "lack"; pipe: Pipe; template: PipeTemplate; what: Lack; span: Span }
  | { kind: "crash"; pipe: Pipe; warning: Diagnostic }
>;

export interface TrialResult {
  readonly events: readonly Event[];
  /** What each source that the run came to gave. */
  readonly given: ReadonlyMap<Source, Held>;
  readonly failure:
    | { readonly pipe: Pipe; readonly fault: Diagnostic; readonly decision: Decision | undefined }
    | undefined;
}

interface Remembered {
  readonly contents: readonly (Contents | undefined)[];
  readonly request: Request;
  readonly events: readonly Event[];
  readonly outcome: Outcome | RunFault;
}

const UNCHANGED: Settings = new Map();
const MOST_REMEMBERED = 8;
const MOST_LISTS = 4;

class OutOfWork {}

/** A pipe that makes its output from its inputs has no answer of its own. */
const answers = ({ wiring, traits }: Pipe): boolean =>
  !wiring && (traits.modelType !== undefined || traits.reader === undefined);

/** Runs an entry pipe again and again, as a live run would go on the answers given. An operator whose inputs have not changed is not run again. */
export class Trials implements Run {
  readonly validating = false;
  readonly mocks = new Mocks();
  private readonly inputs = new Map<Pipe, Source[]>();
  private readonly sources = new Map<Pipe, Source>();
  private readonly made = new Map<Source, Map<Settings, { mock: Contents; held: Held }>>();
  private readonly remembered = new Map<Pipe, Remembered[]>();
  /** The source of each list and of each optional input, which are read whole. */
  private readonly wholes = new WeakMap<Contents, Source>();
  /** The sources of the last few lists. */
  private lists: Source[] = [];
  private assignment: Assignment = new Map();
  private events: Event[] = [];
  private given = new Map<Source, Held>();
  private current: Pipe | undefined;
  private decision: Decision | undefined;

  /** `work` is how many pipes may run, over all trials. */
  constructor(
    private readonly cluesOf: (pipe: Pipe) => Clues,
    private work: number,
  ) {}

  /** Undefined once the work is spent. */
  run(entry: Pipe, assignment: Assignment): TrialResult | undefined {
    this.assignment = assignment;
    this.events = [];
    this.given = new Map();
    this.lists = [];
    this.current = undefined;
    const inputs = this.inputs.get(entry) ?? [...entry.inputs.keys()].map((name) => new Source(entry, name));
    this.inputs.set(entry, inputs);
    const memory = new Map(
      inputs.map((source) => [
        source.input ?? "",
        this.heldBy(source, this.mocks.stuff(source.slot, MOCK_INPUT_ITEMS)),
      ]),
    );
    const { events, given } = this;
    try {
      this.call(entry, memory, {});
      return { events, given, failure: undefined };
    } catch (error) {
      if (error instanceof OutOfWork) return undefined;
      if (!(error instanceof RunFault)) throw error;
      return {
        events,
        given,
        failure: { pipe: this.current ?? entry, fault: error.diagnostic, decision: this.decision },
      };
    } finally {
      this.current = undefined;
    }
  }

  call(pipe: Pipe, memory: Pick<Memory, "get">, request: Request): Outcome {
    if (--this.work < 0) throw new OutOfWork();
    const inputs = gatherInputs(pipe, memory, request);
    if (!inputs) return skipped(pipe, request);
    const caller = this.current;
    this.current = pipe;
    const frame = { pipe, inputs, request, run: this };
    const outcome = pipe.wiring ? this.performed(frame) : this.recalled(frame);
    this.current = caller;
    if (!answers(pipe) || !isStuff(outcome.output)) return outcome;
    const source = this.sources.get(pipe) ?? new Source(pipe, undefined);
    this.sources.set(pipe, source);
    source.askFor(
      Array.isArray(outcome.output.content) ? askedMultiplicity(request, pipe.output.multiplicity) : "single",
    );
    return { output: this.heldBy(source, outcome.output), unnamed: outcome.unnamed };
  }

  fault(diagnostic: Diagnostic): never {
    throw new RunFault(diagnostic);
  }

  warn(warning: Diagnostic): void {
    if (aliasFails.is(warning) && this.current) this.events.push({ kind: "crash", pipe: this.current, warning });
  }

  note({ decision }: Parameters<Run["note"]>[0]): void {
    if (!decision || !this.current) return;
    this.decision = decision;
    this.events.push({ kind: "turn", pipe: this.current, way: `outcome ${decision.key}` });
  }

  watcherOf(template: PipeTemplate): Watcher {
    const pipe = this.current as Pipe;
    return {
      tested: ({ start }, isTrue) =>
        this.events.push({ kind: "turn", pipe, way: `${template.key} ${start} ${isTrue}` }),
      printedLack: (what, span) => this.events.push({ kind: "lack", pipe, template, what, span }),
    };
  }

  private readonly onRead = (variable: Variable): void => {
    const { current: pipe } = this;
    if (pipe) this.events.push({ kind: "read", pipe, variable });
  };

  private heldBy(source: Source, mock: Stuff): Held {
    const settings = this.assignment.get(source) ?? UNCHANGED;
    const made = this.made.get(source) ?? new Map<Settings, { mock: Contents; held: Held }>();
    this.made.set(source, made);
    const earlier = made.get(settings);
    const held =
      earlier?.mock === mock.content ? earlier.held : new AnswerMaker(source, settings, this.onRead).held(mock);
    made.set(settings, { mock: mock.content, held });
    if (isStuff(held)) this.wholes.set(held.content, source);
    if (source.multiplicity === "list" && !this.given.has(source))
      this.lists = [...this.lists.slice(-MOST_LISTS), source];
    this.given.set(source, held);
    return held;
  }

  /** Notes the reads that go through no field: of a list or an optional input, and of a value that is printed whole. */
  private readWholes({ pipe, inputs }: Frame): void {
    const { isPlain, computes } = this.cluesOf(pipe);
    if (isPlain) return;
    for (const [name, { content }] of inputs) {
      const source = this.wholes.get(content);
      if (source) this.onRead(source.variable([]));
      // A batch makes a list as long as the one that it was given.
      else if (Array.isArray(content)) for (const list of this.lists) this.onRead(list.variable([]));
      const [first = ""] = content instanceof Content && content.concept.native ? content.fields.keys() : [];
      const isShown =
        computes &&
        pipe.templates.some(({ template }) => template.reads.some(({ path }) => path[0] === name && path.length === 1));
      if (isShown && content instanceof Content) content.fields.get(first);
    }
  }

  private performed(frame: Frame): Outcome {
    this.readWholes(frame);
    return execute(frame);
  }

  private recalled(frame: Frame): Outcome {
    const { pipe, inputs, request } = frame;
    const contents = [...pipe.inputs.keys()].map((name) => inputs.get(name)?.content);
    const all = this.remembered.get(pipe) ?? [];
    this.remembered.set(pipe, all);
    let known = all.find(
      (one) =>
        one.request.nb_output === request.nb_output &&
        one.request.multiple_output === request.multiple_output &&
        one.contents.every((content, index) => content === contents[index]),
    );
    if (known) for (const event of known.events) this.events.push(event);
    else {
      const start = this.events.length;
      const outcome = this.attempt(frame);
      known = { contents, request, outcome, events: this.events.slice(start) };
      if (all.length < MOST_REMEMBERED) all.push(known);
    }
    if (known.outcome instanceof RunFault) throw known.outcome;
    return known.outcome;
  }

  private attempt(frame: Frame): Outcome | RunFault {
    try {
      return this.performed(frame);
    } catch (error) {
      if (error instanceof RunFault) return error;
      throw error;
    }
  }
}
