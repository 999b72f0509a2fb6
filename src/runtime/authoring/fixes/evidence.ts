import type { Diagnostic, DiagnosticKind } from "../../diagnostics/diagnostic.js";
import type { Pipe } from "../../library/model.js";
import { readsOf } from "../../library/reads.js";
import { stepsOf } from "../../library/steps.js";
import type { SourceFile } from "../../text/source.js";
import type { Survey } from "./survey.js";

function countWords(files: readonly SourceFile[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { text } of files)
    for (const [word] of text.matchAll(/\w+/g)) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/** The bundles that may name what the method declares, and that no fix can read or edit: siblings, and those that do not parse. */
function unseenFiles(survey: Survey): SourceFile[] {
  return survey.memo("unseen files", 0, () => {
    const { tree, siblings } = survey.method.sources;
    return [...(siblings?.() ?? []), ...tree.bundles.filter((file) => !survey.bundleOf(file))];
  });
}

/** The first of those in which a name stands. */
export function unseenUserOf(name: string, survey: Survey): SourceFile | undefined {
  const words = name.match(/\w+/g) ?? [];
  return unseenFiles(survey).find((file) => {
    const counts = survey.memo("words of", file, () => countWords([file]));
    return words.every((word) => counts.has(word)) && file.text.includes(name);
  });
}

/** How often a name stands in the method's bundles, in any role. */
export function timesWritten(name: string, survey: Survey): number {
  const files = (): SourceFile[] => survey.method.library.bundles.map(({ file }) => file);
  return survey.memo("words", 0, () => countWords(files())).get(name) ?? 0;
}

function isPublished({ code, domain, bundle, tree: { manifest } }: Pipe, survey: Survey): boolean {
  const exported = survey.memo("exported", manifest, () => {
    return new Set(manifest?.exports.map((pipe) => `${pipe.domain}.${pipe.code}`));
  });
  return code === bundle.mainPipe || code === manifest?.identity.main_pipe || exported.has(`${domain}.${code}`);
}

/** Whether someone whom we cannot see may call the pipe, and so leans on its inputs and output. */
export const isEntry = (pipe: Pipe, survey: Survey): boolean =>
  survey.sitesOf(pipe).length === 0 || isPublished(pipe, survey) || !!unseenUserOf(pipe.code, survey);

/** The pipes that nothing calls in a bundle that has a main pipe, as after a step was lost or names the wrong pipe. */
export function idlePipes(survey: Survey): readonly Pipe[] {
  const isIdle = (pipe: Pipe): boolean =>
    pipe.tree === survey.method.sources.tree &&
    pipe.bundle.mainPipe !== undefined &&
    survey.sitesOf(pipe).length === 0 &&
    !isPublished(pipe, survey);
  return survey.memo("idle pipes", 0, () => survey.pipes.filter(isIdle));
}

const rootOf = (path: string | undefined): string[] => path?.split(".", 1) ?? [];

/** The names that a pipe's templates and steps read. */
export function namesRead(pipe: Pipe, survey: Survey): ReadonlySet<string> {
  return survey.memo("names read", pipe, () => {
    const byCallees = pipe.calls.flatMap(({ target }) => [...(target?.inputs.keys() ?? [])]);
    const bySteps = stepsOf(pipe).flatMap((step) => [...rootOf(step.from), ...rootOf(step.batch_over)]);
    return new Set([...byCallees, ...bySteps, ...readsOf(pipe).map(({ name }) => name)]);
  });
}

/** Whether a pipe or any above it reads a name: a sequence's results stay in its callers' memory. */
export function isReadAround(pipe: Pipe, name: string, survey: Survey): boolean {
  const around = new Set([pipe]);
  for (const one of around) {
    if (namesRead(one, survey).has(name)) return true;
    for (const { caller } of survey.sitesOf(one)) around.add(caller);
  }
  return false;
}

/** A pipe's errors of one kind. */
export function errorsOfKind<Params>(pipe: Pipe, kind: DiagnosticKind<Params>, survey: Survey): Diagnostic<Params>[] {
  return survey.memo(`errors ${kind.summary}`, pipe, () => survey.errorsOf(pipe).filter(kind.is));
}
