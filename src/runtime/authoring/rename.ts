import { isConceptCode, isDomainCode, isSnakeCase, RESERVED_DOMAINS } from "../../schemas/names.js";
import { isNativeCode } from "../../schemas/natives.js";
import { isSpecialOutcome } from "../../schemas/pipes/condition.js";
import { isTable } from "../../schemas/toml.js";
import { valueAt } from "../documents/check-shape.js";
import { isFieldName } from "../documents/read-concept.js";
import type { Declarable, NameIndex } from "../library/names/index.js";
import type { Name, Use } from "../library/names/name.js";
import { exportListsOf, type Mention } from "../library/names/references.js";
import { rootOf } from "../library/steps.js";
import { classStructure } from "../python/classes.js";
import { CONSTANTS } from "../template/parse-expression.js";
import type { Place } from "../text/place.js";
import type { Span } from "../text/source.js";
import { nodeAt, outlineOf } from "../toml/outline.js";
import { writeSection } from "../toml/write.js";
import { type FileEdit, rename, rewrite, set } from "./fixes/fix.js";

/** Why a name cannot change. */
export class Refusal {
  constructor(
    /** A clause, without a full stop. */
    readonly reason: string,
    readonly hint: string,
    readonly place?: Place,
  ) {}
}

/** The edits that change a name wherever it stands, or why none may be made. */
export type Renaming = FileEdit[] | Refusal;

const ANOTHER = "Choose another name.";
const RUNTIME_NAMES = ["self", "main_stuff", "place_holder"];
const JINJA_WORDS = ["and", "or", "not", "in", "is", "if", "else", ...CONSTANTS.keys()];

const spliced = (whole: string, span: Span | undefined, text: string): string =>
  span ? whole.slice(0, span.start) + text + whole.slice(span.end) : text;

/** Puts text in place of a use's span, or of another span of the same key or string. */
export function respell({ place, json }: Use, text: string, span = place.span): FileEdit {
  const { file, path, onKey } = place;
  if (json)
    return {
      op: "splice",
      file,
      path,
      span: { start: json.start, end: json.end },
      text: JSON.stringify(spliced(json.text, span, text)),
    };
  return onKey ? rename(place, spliced(String(path.at(-1)), span, text)) : rewrite(place, text, span);
}

/** Writes another domain before a mention's code, or none. */
export function requalify(mention: Mention, domain: string | undefined): FileEdit {
  return respell(mention, domain === undefined ? "" : `${domain}.`, { start: 0, end: mention.place.span?.start ?? 0 });
}

function unseen(index: NameIndex, old: string, of?: Declarable): Refusal | undefined {
  const place = index.blindSpotFor(old, of);
  return (
    place &&
    new Refusal(
      `'${old}' stands in a part that has a fault, where its uses cannot be told`,
      "Mend that fault first.",
      place,
    )
  );
}

function unlessKeyTaken(edits: FileEdit[]): Renaming {
  const clash = edits.find(
    (edit) => edit.op === "rename" && nodeAt(outlineOf(edit.file), [...edit.path.slice(0, -1), edit.key]),
  );
  return clash
    ? new Refusal("a table that has the old name has the new one too", ANOTHER, { ...clash, onKey: true })
    : edits;
}

function unfitCode(of: Declarable, fresh: string): Refusal | undefined {
  if (of === "pipe" && !isSnakeCase(fresh)) return new Refusal("a pipe's code is in snake_case", ANOTHER);
  if (of === "pipe" && isSpecialOutcome(fresh))
    return new Refusal("it has a meaning of its own as an outcome", ANOTHER);
  if (of === "concept" && !isConceptCode(fresh)) return new Refusal("a concept's code is in PascalCase", ANOTHER);
  return of === "concept" && isNativeCode(fresh) ? new Refusal("it is a native concept's", ANOTHER) : undefined;
}

/** A concept with no structure takes the Python class of its own name, which its new name must neither lose nor gain. */
function keepingClass(index: NameIndex, { place }: Mention, old: string, fresh: string): Renaming {
  const { sources, bundles } = index;
  const written = valueAt(bundles.find(({ file }) => file === place.file)?.data, place.path);
  if (isTable(written) && (written.structure ?? written.refines) !== undefined) return [];
  const { tree } = sources;
  if (!classStructure(old, tree)) {
    return classStructure(fresh, tree)
      ? new Refusal("the concept would take the Python class of that name", ANOTHER)
      : [];
  }
  if (isTable(written)) return [set({ file: place.file, path: [...place.path, "structure"] }, old)];
  return [set(place, { description: String(written), structure: old })];
}

/** A test names a pipe by its bare code only while no other domain has that code. */
function respelled(own: readonly Mention[], namesakes: readonly Mention[], domain: string, fresh: string): FileEdit[] {
  const isShared = namesakes.some(({ kind }) => kind === "declaration");
  const needsDomain = ({ kind, qualifier }: Mention): boolean => isShared && kind === "test" && qualifier === undefined;
  return [
    ...own.map((use) => respell(use, needsDomain(use) ? `${domain}.${fresh}` : fresh)),
    ...namesakes.filter(needsDomain).map((use) => respell(use, use.ref)),
  ];
}

export function renameDeclared(index: NameIndex, of: Declarable, domain: string, old: string, fresh: string): Renaming {
  const mentions = index.mentionsOf(of);
  const own = mentions.get(`${domain}.${old}`) ?? [];
  const [taken] = mentions.get(`${domain}.${fresh}`) ?? [];
  if (taken?.kind === "declaration")
    return new Refusal(`the name is in use: the domain has a ${of} '${fresh}'`, ANOTHER, taken.place);
  const kept = of === "concept" && own[0] ? keepingClass(index, own[0], old, fresh) : [];
  if (kept instanceof Refusal) return kept;
  const namesakes = index.mentionsOfCode(of, fresh);
  return (
    unfitCode(of, fresh) ??
    unseen(index, old, of) ??
    unlessKeyTaken([...respelled(own, namesakes, domain, fresh), ...kept])
  );
}

function unfitName({ text, home, uses }: Name, fresh: string): Refusal | undefined {
  const { holds, owner, declared, isForeign } = home;
  if (isForeign) {
    const hint =
      holds === "values"
        ? 'Bind the value under that name for the one step: { from = "…", result = "…" }.'
        : "Leave the field as it is, or give the pipes a concept of their own.";
    return new Refusal(`it must match '${text}' of ${owner}, which no bundle of this method declares`, hint);
  }
  if (declared.has(fresh)) return new Refusal(`the name is in use: ${owner} has a '${fresh}'`, ANOTHER, uses[0]?.place);
  if (holds === "fields") return isFieldName(fresh) ? undefined : new Refusal("a field cannot have that name", ANOTHER);
  if (!isSnakeCase(fresh)) return new Refusal(`it names a value of ${owner}, and so must be in snake_case`, ANOTHER);
  if (RUNTIME_NAMES.includes(fresh) || (RUNTIME_NAMES.includes(text) && text !== "self"))
    return new Refusal("the runtime gives that name a meaning of its own", ANOTHER);
  return JINJA_WORDS.includes(fresh) ? new Refusal("templates read it as a word of their own", ANOTHER) : undefined;
}

/** Renames an input, a step's result or a field, with all that must have the same name. */
export function renameLinked(index: NameIndex, name: Name, fresh: string): Renaming {
  const { text: old, linked } = name;
  for (const one of linked) {
    const refusal = unfitName(one, fresh);
    if (refusal) return refusal;
  }
  for (const { isTaken, place } of linked.flatMap(({ uses }) => uses)) {
    const taken = [fresh, ...(place.position ? [] : [old])].find((text) => isTaken?.(text));
    if (taken)
      return new Refusal(
        `'${taken}' also means something else where it is read`,
        `Rename that other '${taken}' first.`,
        place,
      );
  }
  return unseen(index, old) ?? unlessKeyTaken(index.usesOf(name).map((use) => respell(use, fresh)));
}

/** The exports of one domain, put under another. A table that holds other domains' tables stays. */
function reexported(index: NameIndex, old: string, fresh: string): FileEdit[] {
  const lists = exportListsOf(index.sources.tree);
  return lists
    .filter(({ domain }) => domain === old)
    .flatMap(({ place: { file, path }, codes, isAlone }): FileEdit[] => {
      const table = { file, path: path.slice(0, -1) };
      const isPlain = isAlone && path.length === 3 && !fresh.includes(".");
      if (isPlain && !lists.some(({ domain }) => rootOf(domain) === fresh)) return [rename(table, fresh)];
      const [to, value] = [["exports", ...fresh.split(".")], { pipes: [...codes] }];
      const isThere = nodeAt(outlineOf(file), to) !== undefined;
      return [
        { op: "remove", file, path: isAlone ? table.path : path },
        isThere
          ? set({ file, path: [...to, "pipes"] }, value.pipes)
          : { op: "set", file, path: to, value, section: writeSection(to, value, () => false) },
      ];
    });
}

/** Renames a domain in each of its bundles, and wherever it is written before a code. */
export function renameDomain(index: NameIndex, old: string, fresh: string): Renaming {
  if (!isDomainCode(fresh) || RESERVED_DOMAINS.includes(rootOf(fresh)))
    return new Refusal(
      `a domain is in snake_case, with dots between its parts, and is none of ${RESERVED_DOMAINS.join(", ")}`,
      ANOTHER,
    );
  const placesOf = (domain: string): Place[] =>
    index.bundles.filter((bundle) => bundle.domain === domain).map(({ file }) => ({ file, path: ["domain"] }));
  const [taken] = placesOf(fresh);
  if (taken)
    return new Refusal(
      "the name is in use: another bundle has that domain",
      "Choose another name, or move the pipes and concepts there.",
      taken,
    );
  const refusal = unseen(index, old.split(".").at(-1) ?? old);
  if (refusal) return refusal;
  return [
    ...placesOf(old).map((place) => set(place, fresh)),
    ...qualifiedBy(index, old).map((mention) => requalify(mention, fresh)),
    ...reexported(index, old, fresh),
  ];
}

/** The mentions that write a domain before their code. */
export function qualifiedBy(index: NameIndex, domain: string): Mention[] {
  const mentions = [...index.mentionsOf("concept").values(), ...index.mentionsOf("pipe").values()].flat();
  // A bundle that has wrongly taken the domain `native` does not own the natives.
  const isNative = ({ ref }: Mention): boolean => domain === "native" && isNativeCode(ref.slice("native.".length));
  return mentions.filter((mention) => mention.qualifier === domain && !isNative(mention));
}
