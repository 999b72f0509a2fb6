import { type CheckedMethod, warningsWithHazards } from "../runtime/check-method.js";
import type { Diagnostic } from "../runtime/diagnostics/diagnostic.js";
import { Failure } from "../runtime/diagnostics/failure.js";
import { itemOf } from "../runtime/diagnostics/report.js";
import { reachableFrom } from "../runtime/library/find-pipe.js";
import type { SourceFile } from "../runtime/text/source.js";
import { countOf } from "../runtime/text/wording.js";
import { offsetOf } from "../runtime/toml/locate.js";
import type { Item, VerdictResult } from "../schemas/results.js";

/** Hosts cut results of more than about 10 KB. */
const MOST_SHOWN = { errors: 15, warnings: 8, pipes: 50 };

const omitted = (all: readonly unknown[], most: number): number | undefined =>
  all.length > most ? all.length - most : undefined;

/** The first few, in the order of the files. Outside the method's own folder, a file is named by its whole path. */
function shown(diagnostics: readonly Diagnostic[], most: number, { sources }: CheckedMethod): [Diagnostic, Item][] {
  const order = new Map<SourceFile, number>(sources.tree.bundles.map((file, index) => [file, index]));
  const rank = ({ place }: Diagnostic): number => order.get(place.file) ?? order.size;
  const { root } = sources.tree;
  const isOwn = (file: SourceFile): boolean =>
    !file.path ||
    (root !== undefined && file.path.replaceAll("\\", "/") === `${root.replaceAll("\\", "/")}/${file.name}`);
  return diagnostics
    .map((diagnostic) => ({ diagnostic, offset: offsetOf(diagnostic.place) }))
    .sort((a, b) => rank(a.diagnostic) - rank(b.diagnostic) || a.offset - b.offset)
    .slice(0, most)
    .map(({ diagnostic }) => [
      diagnostic,
      itemOf(diagnostic, (file) => (isOwn(file) ? file.name : (file.path ?? file.name))),
    ]);
}

export function warningsOf(
  method: CheckedMethod,
  more: readonly Diagnostic[] = [],
): Pick<VerdictResult, "warnings" | "warnings_omitted"> {
  const own = warningsWithHazards(method);
  const all = [...more, ...own];
  // Those that say that the runtime would refuse the method, or fail on it, must not be the ones cut.
  const isUrgent = ({ kind }: Diagnostic): boolean =>
    kind.errorType.includes("refused_by_runtime") ||
    ["legacy_upgrade", "may_fail_live", "alias_crashes_live"].includes(kind.errorType);
  const [urgent, others] = [own.filter(isUrgent), own.filter((one) => !isUrgent(one))];
  // Nor those of this call, which validate would not show.
  const first = [...shown(more, 2 * MOST_SHOWN.warnings, method), ...shown(urgent, 2 * MOST_SHOWN.warnings, method)];
  const warnings = [...first, ...shown(others, Math.max(0, MOST_SHOWN.warnings - first.length), method)].map(
    ([, item]) => item,
  );
  return { warnings, warnings_omitted: omitted(all, warnings.length) };
}

export function validVerdict(method: CheckedMethod): VerdictResult {
  const { pipes } = method;
  const pending = [...reachableFrom(pipes)].filter(({ blueprint }) => blueprint.type === "PipeSignature");
  return {
    is_valid: true,
    is_runnable: pending.length === 0,
    validated_pipes: pipes
      .slice(0, MOST_SHOWN.pipes)
      .map(({ code, ref }) => ({ pipe_code: code, pipe_ref: ref, status: "SUCCESS" })),
    validated_pipes_omitted: omitted(pipes, MOST_SHOWN.pipes),
    total_pipes: pipes.length,
    pending_signatures: pending.map(({ ref }) => ref),
    ...warningsOf(method),
  };
}

async function invalidVerdict(method: CheckedMethod): Promise<{ verdict: VerdictResult; hint: string }> {
  // A valid method, the usual case, never pays for loading the fixes.
  const { Fixes } = await import("../runtime/authoring/fixes/index.js");
  const fixes = new Fixes(method);
  const { errors } = method;
  const items = shown(errors, MOST_SHOWN.errors, method).map(([diagnostic, item]) => fixes.explain(diagnostic, item));
  const left = omitted(errors, MOST_SHOWN.errors);
  const repairs = items.filter(({ fix }) => fix?.safe).length;
  const byId = items.some(({ fix }) => fix)
    ? " Where an error's fix is what you meant, call fix with its id in apply."
    : "";
  const advice =
    repairs > 0
      ? `Call fix: it repairs ${repairs} of ${left ? "these " : ""}${items.length}.`
      : `Mend each error as its hint says, and validate again.${byId}`;
  const verdict = { is_valid: false, validation_errors: items, validation_errors_omitted: left, ...warningsOf(method) };
  return { verdict, hint: left ? `${advice} ${left} more are not shown, and will be once these are mended.` : advice };
}

export async function verdictOf(method: CheckedMethod): Promise<VerdictResult> {
  return method.errors.length === 0 ? validVerdict(method) : (await invalidVerdict(method)).verdict;
}

export async function invalidMethod(method: CheckedMethod): Promise<Failure> {
  const { errors } = method;
  const { verdict, hint } = await invalidVerdict(method);
  const files = new Set(errors.map(({ place }) => place.file.name));
  const onlyModels = errors.every(({ kind }) => kind.domain === "config");
  return new Failure({
    errorType: onlyModels ? "PipeOperatorModelChoiceError" : "ValidateBundleError",
    domain: onlyModels ? "config" : "input",
    message: `${countOf(errors.length, "error")} in ${files.size === 1 ? [...files][0] : countOf(files.size, "file")}`,
    hint,
    details: verdict,
  });
}
