import { type CheckedMethod, type CheckOptions, checkMethod } from "../check-method.js";
import { unknownKey } from "../diagnostics/catalogue/shape.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { MethodSources } from "../documents/sources.js";
import { reachableFrom } from "../library/find-pipe.js";
import type { Pipe } from "../library/model.js";
import type { SourceFile } from "../text/source.js";
import { editedFile, editedSources } from "./edited-sources.js";
import { dataAt, type FileEdit, type Fix } from "./fixes/fix.js";
import { fixFinder } from "./fixes/index.js";
import { groupBy, Survey } from "./fixes/survey.js";

/** `upgrades` is for `legacy` and for specs; the other two are the `fix` tool's. */
export type RepairMode = "upgrades" | "safe" | "unsafe";

export interface Applied {
  readonly fault: Diagnostic;
  readonly fix: Fix;
}

export interface Repair {
  /** As it is after the last fix. Its places lead back to the text that the author wrote. */
  readonly method: CheckedMethod;
  readonly applied: readonly Applied[];
}

/** A fix can uncover another at each level of calls, and few methods have more than a handful. */
const MOST_ROUNDS = 100;

/** Lets through only edits that do not touch what another fix of the round has edited. */
class Claims {
  private readonly files = new Map<SourceFile, { whole: Set<string>; inside: Set<string>; ranges: Set<string> }>();

  grant(edits: readonly FileEdit[]): boolean {
    const keyed = edits.map((edit) => {
      const claims = this.files.get(edit.file) ?? {
        whole: new Set<string>(),
        inside: new Set<string>(),
        ranges: new Set<string>(),
      };
      this.files.set(edit.file, claims);
      const own = edit.path.join("\0");
      const above = edit.path.map((_, length) => edit.path.slice(0, length).join("\0"));
      const ends = edit.op === "rewrite" ? [edit.span.start, edit.span.end].map((at) => `${own}\0${at}`) : undefined;
      // A new key leaves the values below it as they are.
      const marks = edit.op === "rename" ? [`${own}\0key`] : ends;
      return { claims, own, above, marks };
    });
    const isFree = keyed.every(({ claims, own, above, marks }) => {
      if ([...above, own].some((key) => claims.whole.has(key))) return false;
      return marks ? !marks.some((mark) => claims.ranges.has(mark)) : !claims.inside.has(own);
    });
    for (const { claims, own, above, marks } of isFree ? keyed : []) {
      for (const key of [...above, own]) claims.inside.add(key);
      for (const mark of marks ?? []) claims.ranges.add(mark);
      if (!marks) claims.whole.add(own);
    }
    return isFree;
  }
}

/** Spelling goes first, safe before unsafe, and a pipe before its callers: each changes what the next should be. */
function nextFixes(offers: readonly Applied[], survey: Survey): Applied[] {
  const tiers: ((offer: Applied) => boolean)[] = [
    // A table with a wrong key is checked as it was meant, so its other faults are at places that the text lacks.
    ({ fault, fix }) => fix.safe && unknownKey.is(fault) && dataAt(fault.place, survey) !== undefined,
    ({ fix }) => fix.safe && !fix.fromFlow,
    ({ fix }) => fix.safe,
    ({ fix }) => !fix.fromFlow,
    () => true,
  ];
  const tier = tiers.map((isIn) => offers.filter(isIn)).find(({ length }) => length > 0) ?? [];
  const above = new Set<Pipe>(
    tier
      .flatMap(({ fault, fix }) => (fix.fromFlow ? (survey.pipeAt(fault.place) ?? []) : []))
      .flatMap((pipe) => survey.sitesOf(pipe).map(({ caller }) => caller)),
  );
  for (const pipe of above) for (const { caller } of survey.sitesOf(pipe)) above.add(caller);
  const lowest = tier.filter(({ fault, fix }) => !fix.fromFlow || !above.has(survey.pipeAt(fault.place) as Pipe));
  const claims = new Claims();
  return (lowest.length > 0 ? lowest : tier).filter(({ fix }) => claims.grant(fix.edits));
}

/** Applies fixes, checks again, and repeats until none is left. It changes no file on the disk. */
export function repair(sources: MethodSources, options: CheckOptions, mode: RepairMode): Repair {
  const applied: Applied[] = [];
  const done = new Set<string>();
  const upgraded = new Set<string>();
  let method = checkMethod(sources, options);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const survey = new Survey(method);
    const { tree, libraries } = method.sources;
    const fixOf = fixFinder(method, mode === "upgrades" ? [tree, ...libraries] : [tree], survey);
    const follows = (pipe: Pipe | undefined): boolean =>
      !!pipe &&
      upgraded.size > 0 &&
      survey.memo("follows", pipe, () => [...reachableFrom([pipe])].some(({ ref }) => upgraded.has(ref)));
    const isAllowed = ({ fault, fix }: Applied): boolean =>
      mode === "unsafe" ||
      (fix.safe &&
        (mode === "safe" || fix.upgrade === true || (fix.aligns === true && follows(survey.pipeAt(fault.place)))));
    // A fix that is asked for again did not work, or another undid it.
    const keyOf = ({ fault: { place }, fix }: Applied): string =>
      [
        place.file.path ?? place.file.name,
        ...place.path,
        place.span?.start,
        place.position?.line,
        place.position?.column,
        fix.description,
      ].join("\0");
    const offers = [...method.errors, ...method.warnings]
      .flatMap((fault) => {
        const fix = fixOf(fault);
        return fix ? [{ fault, fix }] : [];
      })
      .filter((offer) => isAllowed(offer) && !done.has(keyOf(offer)));
    const chosen = nextFixes(offers, survey);
    if (chosen.length === 0) break;

    const edits = groupBy(chosen.flatMap(({ fix }) => fix.edits.map((edit) => [edit.file, edit] as const)));
    const files = new Map([...edits].map(([file, own]) => [file, editedFile(file, own)]));
    const next = checkMethod(
      editedSources(method.sources, (file) => files.get(file) ?? file),
      options,
    );
    for (const offer of chosen) done.add(keyOf(offer));
    // No fix may cost a file its syntax.
    if (
      next.library.bundles.filter(({ file }) => file.original).length <
      method.library.bundles.filter(({ file }) => file.original || files.has(file)).length
    )
      continue;
    for (const offer of chosen) {
      applied.push(offer);
      upgraded.add(survey.pipeAt(offer.fault.place)?.ref ?? "");
    }
    method = next;
  }
  return { method, applied };
}
