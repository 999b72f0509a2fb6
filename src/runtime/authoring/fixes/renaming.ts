import { isConceptCode, isDomainCode, isSnakeCase, parseSlot, splitReference } from "../../../schemas/names.js";
import { isNativeCode } from "../../../schemas/natives.js";
import { isTable } from "../../../schemas/toml.js";
import {
  badConceptCode,
  badDomain,
  badName,
  badPipeCode,
  reservedName,
} from "../../diagnostics/catalogue/declarations.js";
import type { Bundle } from "../../documents/model.js";
import type { Pipe } from "../../library/model.js";
import { readsOf } from "../../library/reads.js";
import { placeOfStep, stepsOf } from "../../library/steps.js";
import { type Place, within } from "../../text/place.js";
import {
  dataAt,
  type FileEdit,
  type Fix,
  type Fixer,
  fixer,
  rename,
  rewrite,
  safely,
  set,
  textAt,
  upgrading,
} from "./fix.js";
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

/** A reference, with the range of its domain and code in the string that holds it. */
interface Mention {
  readonly place: Place;
  readonly domain: string | undefined;
  readonly code: string;
}

function conceptPlaces({ concepts, pipes }: Bundle, survey: Survey): Place[] {
  const keysAt = (place: Place): string[] => {
    const table = dataAt(place, survey);
    return isTable(table) ? Object.keys(table) : [];
  };
  const inside = (place: Place, key: string, ...leaves: string[][]): Place[] =>
    keysAt(within(place, key)).flatMap((name) => leaves.map((leaf) => within(place, key, name, ...leaf)));
  return [
    ...concepts.flatMap(({ place }) => [
      within(place, "refines"),
      ...inside(place, "structure", ["concept_ref"], ["item_concept_ref"]),
    ]),
    ...pipes.flatMap(({ place }) => [
      within(place, "output"),
      within(place, "combined_output"),
      ...inside(place, "inputs", [], ["concept"]),
    ]),
  ];
}

/** By `domain.code`, every mention of a concept or a pipe in the method's bundles. */
function mentionsOf(survey: Survey): Map<string, Mention[]> {
  return survey.memo("mentions", 0, () => {
    const places = [
      ...survey.method.library.bundles.flatMap((bundle) => [
        { file: bundle.file, path: ["main_pipe"] },
        ...conceptPlaces(bundle, survey),
      ]),
      ...survey.pipes.flatMap(({ calls }) => calls.map(({ place }) => place)),
    ];
    return groupBy(
      places.flatMap((place): [string, Mention][] => {
        const text = textAt(place, survey);
        const {
          package: packageName,
          domain,
          code,
        } = splitReference(parseSlot(text)?.concept ?? text.replace(/[[?!].*/s, ""));
        return text === "" || packageName !== undefined
          ? []
          : [[`${domain ?? survey.bundleOf(place.file)?.domain}.${code}`, { place, domain, code }]];
      }),
    );
  });
}

/** Renames a concept or a pipe where it is declared, mentioned and exported. */
function recode(place: Place, fresh: string, survey: Survey): FileEdit[] | undefined {
  const { library, sources } = survey.method;
  const [old, domain] = [String(place.path[1]), survey.bundleOf(place.file)?.domain];
  if (library.concepts.has(`${domain}.${fresh}`) || library.pipes.has(`${domain}.${fresh}`) || isNativeCode(fresh))
    return undefined;
  // In a concept that refines the native of its own name, that one mention means the native.
  const isOwnParent = ({ path }: Place): boolean => path[1] === old && path[2] === "refines";
  const mentions = (mentionsOf(survey).get(`${domain}.${old}`) ?? []).filter((mention) => !isOwnParent(mention.place));
  const exported = sources.tree.manifest?.exports.filter((pipe) => pipe.domain === domain && pipe.code === old) ?? [];
  return [
    rename(place, fresh),
    ...exported.map((pipe) => set(pipe.place, fresh)),
    ...mentions.map((mention) => {
      const start = mention.domain === undefined ? 0 : mention.domain.length + 1;
      return rewrite(mention.place, fresh, { start, end: start + old.length });
    }),
  ];
}

/** Every place where a pipe stores or reads a name, each with its range unless it is a key. */
function namePlaces(pipe: Pipe): [name: string, place: Place][] {
  const { place, inputs } = pipe;
  const rootOf = (path: string | undefined, at: Place): [string, Place][] => {
    const [name = ""] = path?.split(".", 1) ?? [];
    return path === undefined ? [] : [[name, { ...at, span: { start: 0, end: name.length } }]];
  };
  return [
    ...[...inputs.keys()].map((name): [string, Place] => [name, within(place, "inputs", name)]),
    ...readsOf(pipe)
      .map((read): [string, Place] => [read.name, read.place])
      .filter(([, { span }]) => span && span.end > span.start),
    ...stepsOf(pipe).flatMap((step) =>
      (["result", "batch_as", "batch_over", "from"] as const).flatMap((part) =>
        rootOf(step[part], placeOfStep(pipe, step, part)),
      ),
    ),
  ];
}

/** Renames a value throughout the method, as pipes find their inputs by name. */
function renameValue(old: string, survey: Survey): Fix | undefined {
  const places = survey.memo("names", 0, () => groupBy(survey.pipes.flatMap(namePlaces)));
  const fresh = snakeCase(old);
  const own = places.get(old) ?? [];
  if (!isSnakeCase(fresh) || fresh === old || own.length === 0) return undefined;
  // Two names that both hold something must stay apart.
  const isStored = ({ path }: Place): boolean =>
    ["result", "batch_as", "input_item_name"].includes(String(path.at(-1)));
  const others = places.get(fresh) ?? [];
  const sharesPipe = (place: Place): boolean => place.path[2] === "inputs" && !!survey.pipeAt(place)?.inputs.has(fresh);
  const clashes = own.some(sharesPipe) || (own.some(isStored) && others.some(isStored));
  const edits = own.map((place) => (place.span ? rewrite(place, fresh) : rename(place, fresh)));
  return { ...upgrading(`Rename '${old}' to '${fresh}' wherever it is stored or read`, ...edits), safe: !clashes };
}

/** Names in the wrong case, mended along with every reference. */
export const RENAMING_FIXERS: readonly Fixer[] = [
  fixer(badPipeCode, ({ place, params: { code } }, survey) => {
    const fresh = snakeCase(code);
    const edits = place.onKey && isSnakeCase(fresh) && recode(place, fresh, survey);
    return edits && safely(`Rename the pipe '${code}' to '${fresh}' everywhere`, ...edits);
  }),
  fixer(badConceptCode, ({ place, params: { code } }, survey) => {
    const fresh = pascalCase(code);
    const edits = isConceptCode(fresh) && recode(place, fresh, survey);
    return edits && safely(`Rename the concept '${code}' to '${fresh}' everywhere`, ...edits);
  }),
  fixer(reservedName, ({ place, params: { what, name } }, survey) => {
    const fresh = pascalCase(survey.bundleOf(place.file)?.domain.split(".").at(-1) ?? "") + name;
    const edits = what === "concept" && recode(place, fresh, survey);
    const isNew = NEWLY_RESERVED.includes(name);
    return (
      edits && {
        description: `Rename the concept '${name}' to '${fresh}' everywhere`,
        safe: isNew,
        upgrade: isNew,
        edits,
      }
    );
  }),
  fixer(badDomain, ({ place, params: { domain } }, survey) => {
    const fresh = domain.split(".").map(snakeCase).join(".");
    const mentions = [...mentionsOf(survey).values()].flat().filter((mention) => mention.domain === domain);
    const edits = mentions.map((mention) => rewrite(mention.place, fresh, { start: 0, end: domain.length }));
    return isDomainCode(fresh) && safely(`Rename the domain '${domain}' to '${fresh}'`, set(place, fresh), ...edits);
  }),
  fixer(
    badName,
    ({ params: { name } }, survey) =>
      !name.includes(".") && survey.memo("renamed", name, () => renameValue(name, survey)),
  ),
];
