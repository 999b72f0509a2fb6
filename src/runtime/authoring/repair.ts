import { type CheckedMethod, type CheckOptions, checkMethod } from "../check-method.js";
import { unknownKey, unknownPackageKey } from "../diagnostics/catalogue/shape.js";
import { type Diagnostic, isError } from "../diagnostics/diagnostic.js";
import type { MethodSources } from "../documents/sources.js";
import type { Pipe } from "../library/model.js";
import type { SourceFile } from "../text/source.js";
import { nodeAt, outlineOf } from "../toml/outline.js";
import { editedFile, editedSources } from "./edited-sources.js";
import { Claims } from "./fixes/claims.js";
import type { Fix, Fixer } from "./fixes/fix.js";
import { Fixes } from "./fixes/index.js";
import { groupBy, type Survey } from "./fixes/survey.js";

/** `upgrades` is for `legacy` and for specs; the other two are the `fix` tool's. */
export type RepairMode = "upgrades" | "safe" | "unsafe";

export interface RepairChoices {
  /** Takes every bundle for an old one. */
  readonly legacy?: boolean | undefined;
  /** The ids of fixes to apply whether they are safe or not. */
  readonly apply?: readonly string[] | undefined;
  /** In place of all that there are. */
  readonly fixers?: readonly Fixer[] | undefined;
}

export interface Applied {
  readonly fault: Diagnostic;
  readonly fix: Fix;
}

export interface Repair {
  /** As it is after the last fix. Its places lead back to the text that the author wrote. */
  readonly method: CheckedMethod;
  readonly applied: readonly Applied[];
  /** Those of `apply` that no fix had, before or after any other. */
  readonly unknownIds: readonly string[];
}

interface Offer extends Applied {
  /** Its id, where it was asked for. */
  readonly asked: string | undefined;
}

/** A fix can uncover another at each level of calls, and few methods have more than a handful. */
const MOST_ROUNDS = 100;

/** A table with a wrong key is checked as it was meant, so its other faults are at places that the text lacks. */
const mendsWrittenKey = ({ fault, fix }: Offer): boolean =>
  fix.safe &&
  (unknownKey.is(fault) || unknownPackageKey.is(fault)) &&
  nodeAt(outlineOf(fault.place.file), fault.place.path) !== undefined;

/** Keys go first, then what was asked for, spelling before flow, and safe before unsafe: each changes what the next should be. */
const TIERS: readonly ((offer: Offer) => boolean)[] = [
  mendsWrittenKey,
  ({ asked }) => asked !== undefined,
  ({ fix }) => fix.safe && !fix.fromFlow,
  ({ fix }) => fix.safe,
  ({ fix }) => !fix.fromFlow,
  () => true,
];

/** The fixes of the first tier that has any, a pipe's before its callers', and no two that touch. */
function nextFixes(offers: readonly Offer[], survey: Survey): Offer[] {
  const tier = offers.filter(TIERS.find((isIn) => offers.some(isIn)) ?? (() => false));
  const flowingIn = ({ fault, fix, asked }: Offer): Pipe | undefined =>
    fix.fromFlow && asked === undefined ? survey.pipeAt(fault.place) : undefined;
  const callersOf = (pipe: Pipe | undefined): Pipe[] => (pipe ? survey.sitesOf(pipe).map(({ caller }) => caller) : []);
  const above = new Set<Pipe | undefined>(tier.map(flowingIn).flatMap(callersOf));
  for (const pipe of above) for (const caller of callersOf(pipe)) above.add(caller);
  const lowest = tier.filter((offer) => !above.has(flowingIn(offer)));
  const claims = new Claims();
  return (lowest.length > 0 ? lowest : tier).filter(({ fix }) => claims.grant(fix));
}

function attemptOf({ fault: { place }, fix }: Applied): string {
  const { file, path, span, position } = place;
  return [file.path ?? file.name, ...path, span?.start, position?.line, position?.column, fix.description].join("\0");
}

/** The method with the fixes applied. Undefined where they would cost a file its syntax. */
function applyAll(method: CheckedMethod, chosen: readonly Applied[], options: CheckOptions): CheckedMethod | undefined {
  const edits = groupBy(chosen.flatMap(({ fix }) => fix.edits.map((edit) => [edit.file, edit] as const)));
  const files = new Map([...edits].map(([file, own]) => [file, editedFile(file, own)]));
  const next = checkMethod(
    editedSources(method.sources, (file) => files.get(file) ?? file),
    options,
  );
  const parsed = new Set(next.library.bundles.map(({ file }) => file));
  return method.library.bundles.every(({ file }) => !files.has(file) || parsed.has(files.get(file) ?? file))
    ? next
    : undefined;
}

/** What one call has done so far, which decides what else it may do. */
class Course {
  readonly applied: Applied[] = [];
  /** Ids that no fix has had yet. */
  readonly unknown: Set<string>;
  private readonly wanted: Set<string>;
  /** A fix that is offered again did not work, or another undid it. */
  private readonly attempts = new Set<string>();
  /** The pipes of old bundles whose inputs or output an upgrade has changed, by `ref`. */
  private readonly reshaped = new Set<string>();
  private knownOld: ReadonlySet<SourceFile> = new Set();

  constructor(
    private readonly mode: RepairMode,
    private readonly choices: RepairChoices,
  ) {
    this.wanted = new Set(choices.apply);
    this.unknown = new Set(choices.apply);
  }

  fixesOf(method: CheckedMethod): Fixes {
    const { tree, libraries } = method.sources;
    const inMemory = this.mode === "upgrades";
    const fixes = new Fixes(method, {
      trees: inMemory ? [tree, ...libraries] : [tree],
      legacy: inMemory || this.choices.legacy,
      knownOld: this.knownOld,
      fixers: this.choices.fixers,
    });
    this.knownOld = fixes.oldFiles();
    return fixes;
  }

  offersOf(fixes: Fixes): Offer[] {
    return fixes.faults.flatMap((fault) => {
      const found = fixes.of(fault);
      if (!found) return [];
      const follows = found.aligns === true && this.callsReshaped(fault, fixes.survey);
      // What the runtime lets pass is the author's to keep, unless an upgrade brought it about.
      if (found.aligns && !follows && !isError(fault)) return [];
      const fix = follows ? { ...found, safe: true, upgrade: true } : found;
      const id = this.wanted.size > 0 ? fixes.idOf(fault) : "";
      this.unknown.delete(id);
      const offer = { fault, fix, asked: this.wanted.has(id) ? id : undefined };
      const isAllowed = offer.asked !== undefined || this.allows(fix);
      return isAllowed && !this.attempts.has(attemptOf(offer)) ? [offer] : [];
    });
  }

  attempt(offer: Offer): void {
    this.attempts.add(attemptOf(offer));
    this.wanted.delete(offer.asked ?? "");
  }

  keep({ fault, fix }: Offer, fixes: Fixes): void {
    this.applied.push({ fault, fix });
    if (!fix.upgrade || !(fix.aligns || fixes.isOld(fault.place.file))) return;
    for (const edit of fix.edits) {
      const isContract = edit.path[2] === "inputs" || edit.path[2] === "output";
      const pipe = isContract ? fixes.survey.pipeAt(edit) : undefined;
      if (pipe) this.reshaped.add(pipe.ref);
    }
  }

  private allows({ safe, upgrade, dropsIgnoredKey }: Fix): boolean {
    if (this.mode === "upgrades") return (safe && upgrade === true) || dropsIgnoredKey === true;
    return safe || this.mode === "unsafe";
  }

  private callsReshaped({ place }: Diagnostic, survey: Survey): boolean {
    const pipe = this.reshaped.size > 0 ? survey.pipeAt(place) : undefined;
    const isReshaped = (callee: Pipe | undefined): boolean => !!callee && this.reshaped.has(callee.ref);
    return !!pipe && survey.memo("calls reshaped", pipe, () => pipe.calls.some(({ target }) => isReshaped(target)));
  }
}

/** Applies fixes, checks again, and repeats until none is left. It changes no file on the disk. */
export function repair(
  sources: MethodSources,
  options: CheckOptions,
  mode: RepairMode,
  choices: RepairChoices = {},
): Repair {
  const course = new Course(mode, choices);
  let method = checkMethod(sources, options);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const fixes = course.fixesOf(method);
    const chosen = nextFixes(course.offersOf(fixes), fixes.survey);
    if (chosen.length === 0) break;
    for (const offer of chosen) course.attempt(offer);
    const next = applyAll(method, chosen, options);
    if (!next) continue;
    for (const offer of chosen) course.keep(offer, fixes);
    method = next;
  }
  return { method, applied: course.applied, unknownIds: [...course.unknown] };
}
