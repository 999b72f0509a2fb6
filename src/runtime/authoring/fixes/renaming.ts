import { isConceptCode, isDomainCode, isSnakeCase } from "../../../schemas/names.js";
import {
  badConceptCode,
  badDomain,
  badName,
  badPipeCode,
  reservedName,
} from "../../diagnostics/catalogue/declarations.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import type { Pipe } from "../../library/model.js";
import { type Declarable, NameIndex } from "../../library/names/index.js";
import type { Name } from "../../library/names/name.js";
import type { Place } from "../../text/place.js";
import { foreignUses } from "../edit/foreign-uses.js";
import type { Named } from "../edit/named.js";
import { Refusal, type Renaming, renameDeclared, renameDomain, renameLinked, respell } from "../rename.js";
import { doubting, type Fix, type Fixer, fixer, hindrance, safely } from "./fix.js";
import { groupBy, type Survey } from "./survey.js";

/** The natives that came after March 2026, whose names older bundles may have taken. */
const NEWLY_RESERVED = ["YesNo", "Date", "Time", "Composite", "Choice", "Rating", "Markdown"];

const wordsOf = (name: string): string[] =>
  name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ")
    .split(/[^A-Za-z\d]+/)
    .filter(Boolean);
const snakeCase = (name: string): string => wordsOf(name).join("_").toLowerCase();
const pascalCase = (name: string): string =>
  wordsOf(name)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");

function indexOf(survey: Survey): NameIndex {
  const { library, sources } = survey.method;
  return survey.memo("names", 0, () => new NameIndex(library, sources));
}

/** An inputs file or a test that cannot be read may hold the name, and must not cost the method its verdict. */
function unlessUnreadable(make: () => Fix | undefined): Fix | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof Failure) return hindrance(`It cannot be renamed everywhere: ${error.message}`);
    throw error;
  }
}

/** Safe where it leaves no use behind. */
function offer(description: string, renaming: Renaming, named: Named, fresh: string, survey: Survey): Fix {
  if (renaming instanceof Refusal) return hindrance(`It cannot become '${fresh}', as ${renaming.reason}.`);
  const [left] = foreignUses(survey.method.sources, named);
  const doubt =
    left && `${left.place.file.name} has it too, on line ${left.place.position?.line}, which no fix changes.`;
  return doubting({ ...safely(description, ...renaming), takesName: `${named.of} ${fresh}` }, doubt);
}

/** The other names that the same correction would make one with this. */
function twinOf(
  old: string,
  all: () => Iterable<string>,
  correct: (name: string) => string,
  key: string,
  survey: Survey,
): string | undefined {
  const byFresh = survey.memo("twins", key, () =>
    groupBy([...new Set(all())].map((name) => [correct(name), name] as const)),
  );
  return byFresh.get(correct(old))?.find((name) => name !== old);
}

const apart = (twin: string, fresh: string): string =>
  `'${twin}' would be '${fresh}' too: give each a name of its own.`;

function recode(of: Declarable, place: Place, correct: (code: string) => string, survey: Survey): Fix | undefined {
  const [old, domain] = [String(place.path[1]), survey.bundleOf(place.file)?.domain];
  const fresh = correct(old);
  if (domain === undefined || !(of === "pipe" ? isSnakeCase(fresh) : isConceptCode(fresh))) return undefined;
  const codes = (): string[] =>
    indexOf(survey)
      .bundles.filter((bundle) => bundle.domain === domain)
      .flatMap((bundle) => (of === "pipe" ? bundle.pipes : bundle.concepts).map(({ code }) => code));
  const twin = twinOf(old, codes, correct, `${of} ${domain} ${correct.name}`, survey);
  if (twin !== undefined && twin !== fresh) return hindrance(apart(twin, fresh));
  return unlessUnreadable(() => {
    const renaming = renameDeclared(indexOf(survey), of, domain, old, fresh);
    return offer(
      `Rename the ${of} '${old}' to '${fresh}' everywhere`,
      renaming,
      { of, text: old, domain },
      fresh,
      survey,
    );
  });
}

function recodePipe({ place }: Diagnostic, survey: Survey): Fix | undefined {
  const prefix = `${survey.bundleOf(place.file)?.domain}.`;
  const asPipeCode = (code: string): string => snakeCase(code.startsWith(prefix) ? code.slice(prefix.length) : code);
  return place.onKey ? recode("pipe", place, asPipeCode, survey) : undefined;
}

function freeNativeCode(
  { place, params }: Diagnostic<{ what: string; name: string }>,
  survey: Survey,
): Fix | undefined {
  const prefix = pascalCase(survey.bundleOf(place.file)?.domain.split(".").at(-1) ?? "");
  const withDomain = (code: string): string => prefix + code;
  const fix = params.what === "concept" ? recode("concept", place, withDomain, survey) : undefined;
  if (!fix?.safe) return fix;
  const isNew = NEWLY_RESERVED.includes(params.name);
  return doubting(
    { ...fix, upgrade: true },
    isNew ? undefined : "If the native is what is meant, remove this declaration.",
  );
}

const asDomain = (domain: string): string => domain.split(".").map(snakeCase).join(".");

function recodeDomain(old: string, survey: Survey): Fix | undefined {
  const fresh = asDomain(old);
  if (!isDomainCode(fresh)) return undefined;
  const domains = (): string[] => indexOf(survey).bundles.map(({ domain }) => domain);
  const twin = twinOf(old, domains, asDomain, "domain", survey);
  if (twin !== undefined)
    return hindrance(`Another bundle has the domain '${twin}'. Write '${fresh}' in both if they are one.`);
  const description = `Rename the domain '${old}' to '${fresh}'`;
  return unlessUnreadable(() =>
    offer(description, renameDomain(indexOf(survey), old, fresh), { of: "domain", text: old }, fresh, survey),
  );
}

/** Where the pipes around have the right spelling already, and lack the wrong one, only those that declare it change. */
function joinRightName({ text, linked }: Name, fresh: string, index: NameIndex): Renaming | undefined {
  const declaring = linked.filter(({ home }) => home.declared.has(text));
  const uses = declaring.flatMap((name) => name.uses);
  const isFree =
    declaring.every(({ home }) => !home.isForeign && !home.declared.has(fresh)) &&
    uses.every(({ kind, isTaken }) => ["input", "template", "construct"].includes(kind) && !isTaken?.(fresh));
  const isAwaited = linked.some(({ home }) => home.declared.has(fresh));
  return isFree && isAwaited && uses.length > 0 && !index.blindSpotFor(text)
    ? uses.map((use) => respell(use, fresh))
    : undefined;
}

/** Renames a value wherever pipes meet by its name. */
function renameValue(name: Name, survey: Survey): Fix {
  const [index, old, fresh] = [indexOf(survey), name.text, snakeCase(name.text)];
  const renaming = joinRightName(name, fresh, index) ?? renameLinked(index, name, fresh);
  const description = `Rename '${old}' to '${fresh}' wherever it is stored or read`;
  const fix = offer(description, renaming, { of: "value", text: old, name }, fresh, survey);
  const badNames = (): string[] => survey.method.errors.filter(badName.is).map(({ params }) => params.name);
  const twin = twinOf(old, badNames, snakeCase, "value", survey);
  return doubting({ ...fix, upgrade: fix.safe }, twin && apart(twin, fresh));
}

function mendName({ place, params: { name: old } }: Diagnostic<{ name: string }>, survey: Survey): Fix | undefined {
  const [pipe, fresh] = [survey.pipeAt(place), snakeCase(old)];
  if (!pipe || old.includes(".") || fresh === old || !isSnakeCase(fresh)) return undefined;
  return unlessUnreadable(() => {
    const index = indexOf(survey);
    const name =
      place.path.at(-1) === "result" && !place.onKey
        ? index.result(pipe, old)
        : (index.value(pipe, old) ?? itemOf(pipe, old, index));
    return name && survey.memo("renamed", name.linked, () => renameValue(name, survey));
  });
}

/** A batch's item is a name of the pipe that takes it. */
function itemOf(pipe: Pipe, text: string, index: NameIndex): Name | undefined {
  const taker = pipe.calls.find(({ step }) => step.batch_as === text)?.target;
  return taker && index.value(taker, text);
}

/** Names in the wrong case, mended along with every use. */
export const RENAMING_FIXERS: readonly Fixer[] = [
  fixer(badPipeCode, recodePipe),
  fixer(badConceptCode, ({ place }, survey) => recode("concept", place, pascalCase, survey)),
  fixer(reservedName, freeNativeCode),
  fixer(badDomain, ({ params: { domain } }, survey) =>
    survey.memo("domain", domain, () => recodeDomain(domain, survey)),
  ),
  fixer(badName, mendName),
];
