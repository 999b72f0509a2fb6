import { join } from "node:path";
import { isNativeCode } from "../../../schemas/natives.js";
import type { TomlPath, TomlValue } from "../../../schemas/toml.js";
import { gainedSystemPrompt } from "../../diagnostics/catalogue/editing.js";
import { argumentFailure } from "../../diagnostics/failure.js";
import { valueAt } from "../../documents/check-shape.js";
import type { Bundle } from "../../documents/model.js";
import type { Declarable, NameIndex } from "../../library/names/index.js";
import type { Mention } from "../../library/names/references.js";
import type { SourceFile } from "../../text/source.js";
import { endWithComments, isSection, ownLines, partsOf, startWithComments } from "../../toml/extent.js";
import { locate } from "../../toml/locate.js";
import { nodeAt, outlineOf } from "../../toml/outline.js";
import { writeMember } from "../../toml/write.js";
import { isTreePath } from "../../workspace/folder.js";
import { type FileEdit, remove, set } from "../fixes/fix.js";
import { keyBefore, writeDeclaration } from "../layout.js";
import { requalify } from "../rename.js";
import { checkReadable, type Draft } from "./draft.js";
import { exportAcrossDomains } from "./exports.js";
import { fileNamed, findTarget, isDeclared, type Wanted, writeTarget } from "./target.js";

interface Move {
  readonly of: Declarable;
  readonly code: string;
  readonly from: Bundle;
  readonly to: Bundle;
}

/** The bundle of that name, made in the domain given if the method has none. */
function destination(draft: Draft, name: string, domain: string): SourceFile {
  const known = fileNamed(draft.bundles, name);
  if (known) return known;
  const plain = name.replace(/^\.\//, "");
  if (!isTreePath(plain) || !plain.endsWith(".mthds") || /(?:^|\/)\./.test(plain))
    throw argumentFailure(
      `'${name.slice(0, 200)}' cannot name a bundle of the method.`,
      "Give a path inside the method's folder that ends in .mthds, as steps/review.mthds.",
    );
  const { tree, entry } = draft.sources;
  if (entry && !tree.manifest)
    throw argumentFailure(
      `${entry.name} was named alone, and so sees no other bundle.`,
      "Give the method's folder as path.",
    );
  const bundle = { name: plain, path: tree.root && join(tree.root, plain), text: `${writeMember("domain", domain)}\n` };
  draft.add(bundle);
  return bundle;
}

function refuse({ of, code, to }: Move, reason: string, hint: string): never {
  throw argumentFailure(`The ${of} '${code}' cannot move to ${to.file.name}: ${reason}.`, hint, {
    code: "mthds_mcp.move_refused",
  });
}

function checkMovable(index: NameIndex, move: Move): void {
  const { of, code, from, to } = move;
  const declarations = ({ domain }: Bundle): Mention[] =>
    (index.mentionsOf(of).get(`${domain}.${code}`) ?? []).filter(({ kind }) => kind === "declaration");
  const changesDomain = from.domain !== to.domain;
  if (declarations(to).some(({ place }) => changesDomain || place.file === to.file))
    refuse(move, `the name is in use in the domain '${to.domain}'`, "Rename one of the two first.");
  if (changesDomain && declarations(from).length > 1)
    refuse(move, "a signature restates it in its domain", "Remove the signature first.");
  if (of === "pipe" && from.mainPipe === code && to.mainPipe !== undefined)
    refuse(move, "each of the two bundles has a main_pipe of its own", "Remove one main_pipe first.");
  const unseen =
    changesDomain && (index.blindSpotFor(code, of) ?? index.blindSpotWithin({ file: from.file, path: [of, code] }));
  if (unseen)
    refuse(
      move,
      `a fault at line ${locate(unseen).line} of ${unseen.file.name} hides which names are used there`,
      "Mend that fault first.",
    );
}

/** What others call the declaration, and what it calls others, as each must be written from now on. */
function requalified(index: NameIndex, { of, code, from, to }: Move): FileEdit[] {
  const domains = new Map(index.bundles.map(({ file, domain }) => [file, domain]));
  const isInside = ({ place: { file, path } }: Mention): boolean =>
    file === from.file && path[0] === of && path[1] === code;
  const edits: FileEdit[] = [];
  for (const kind of ["pipe", "concept"] as const) {
    for (const [ref, mentions] of index.mentionsOf(kind)) {
      const isMoved = kind === of && ref === `${from.domain}.${code}`;
      const named = ref.slice(ref.lastIndexOf(".") + 1);
      for (const mention of mentions) {
        const isBareOnly = ["declaration", "main_pipe", "export"].includes(mention.kind);
        if (isBareOnly || !(isMoved || isInside(mention)) || (kind === "concept" && isNativeCode(named))) continue;
        const meant = isMoved ? to.domain : ref.slice(0, -named.length - 1);
        const home = isInside(mention) ? to.domain : domains.get(mention.place.file);
        // An inputs file or a test is in no domain, and keeps the form that it has.
        const isBare = home === undefined ? mention.qualifier === undefined : home === meant;
        const qualifier = isBare ? undefined : meant;
        if (qualifier !== mention.qualifier) edits.push(requalify(mention, qualifier));
      }
    }
  }
  return edits;
}

/** A pipe keeps the system prompt that it had from its domain. */
function keptSystemPrompt(draft: Draft, { of, code, from, to }: Move): FileEdit[] {
  const { library, bundles } = draft.index;
  const pipe = of === "pipe" ? library.pipes.get(`${from.domain}.${code}`) : undefined;
  const path = ["pipe", code, "system_prompt"];
  if (!pipe?.traits.inheritsSystemPrompt || valueAt(from.data, path)) return [];
  const [had, gets] = [from, to].map(({ domain }) => bundles.find((one) => one.domain === domain && one.systemPrompt));
  if (had?.systemPrompt === gets?.systemPrompt) return [];
  if (had?.systemPrompt) return [set({ file: from.file, path }, had.systemPrompt, keyBefore(from.data, path))];
  if (gets)
    draft.warnings.push(
      gainedSystemPrompt.at({ file: gets.file, path: ["system_prompt"] }, { pipe: code, domain: to.domain }),
    );
  return [];
}

/** The declaration under its own headers, with its comments, and as its author wrote it wherever that can be. */
function sectionOf(file: SourceFile, of: Declarable, code: string, value: TomlValue): string {
  const outline = outlineOf(file);
  const node = nodeAt(outline, [of, code]);
  const parts = node ? partsOf(node).sort((a, b) => a.start - b.start) : [];
  if (parts.every(isSection)) {
    const texts = parts.map((part) =>
      file.text.slice(startWithComments(outline, part), endWithComments(outline, part)),
    );
    return texts
      .map((text) => text.trimEnd())
      .join("\n\n")
      .replaceAll("\r\n", "\n");
  }
  const extents = parts.map((part) =>
    isSection(part)
      ? { start: startWithComments(outline, part), end: endWithComments(outline, part) }
      : (ownLines(outline, part) ?? part),
  );
  const comments = outline.comments.filter(({ start }) =>
    extents.some((extent) => extent.start <= start && start < extent.end),
  );
  return [...comments.map(({ start, end }) => file.text.slice(start, end)), writeDeclaration(of, code, value)].join(
    "\n",
  );
}

/** Moves a pipe or a concept to another bundle. */
export function moveDeclaration(draft: Draft, wanted: Wanted, name: string): void {
  const { file, path } = findTarget(draft, wanted);
  if (!isDeclared(path) || path.length !== 2)
    throw argumentFailure(
      `${writeTarget(path)} is not a pipe or a concept.`,
      "move takes pipe.CODE or concept.Code. To move a step, remove it and insert it.",
    );
  const goal = destination(draft, name, String(draft.dataOf(file)?.domain ?? ""));
  if (goal === file) return;
  checkReadable(goal);
  const { index } = draft;
  const bundleOf = (own: SourceFile): Bundle => index.bundles.find((bundle) => bundle.file === own) as Bundle;
  const move: Move = { of: path[0] as Declarable, code: String(path[1]), from: bundleOf(file), to: bundleOf(goal) };
  const { of, code, from, to } = move;
  checkMovable(index, move);

  const positions = [file, goal].map((one) => draft.bundles.indexOf(one));
  if (from.domain !== to.domain) draft.apply([...requalified(index, move), ...keptSystemPrompt(draft, move)]);
  const [source, target] = positions.map((position) => draft.bundles[position]) as [SourceFile, SourceFile];
  const value = valueAt(draft.dataOf(source), path) as TomlValue;
  const main: TomlPath = ["main_pipe"];
  const isMain = of === "pipe" && from.mainPipe === code;
  draft.apply([
    { op: "remove", file: source, path, withComments: true },
    { op: "set", file: target, path, value, section: sectionOf(source, of, code, value) },
    ...(isMain
      ? [remove({ file: source, path: main }), set({ file: target, path: main }, code, keyBefore(to.data, main))]
      : []),
  ]);
  if (of === "pipe" && from.domain !== to.domain) exportAcrossDomains(draft, code, from.domain, to.domain);
  // Of several bundles with a main pipe, a bundle's name says which is the method's.
  const { mainPipe } = index.library;
  if (isMain && mainPipe && draft.index.library.mainPipe?.code !== mainPipe.code)
    refuse(
      move,
      `'${mainPipe.code}' would no longer be the method's main pipe`,
      "Remove the main_pipe of the other bundles first.",
    );
}
