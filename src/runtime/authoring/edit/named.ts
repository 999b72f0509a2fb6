import { argumentFailure, type Failure } from "../../diagnostics/failure.js";
import type { Declarable, NameIndex } from "../../library/names/index.js";
import type { Name, Use } from "../../library/names/name.js";
import { exportListsOf } from "../../library/names/references.js";
import { qualifiedBy } from "../rename.js";
import { type Target, writeTarget } from "./target.js";

/** What a target names, where that is something with uses. */
export type Named = Readonly<
  | { of: Declarable; text: string; domain: string }
  | { of: "domain"; text: string }
  | { of: "field" | "value"; text: string; name: Name }
>;

function unnamed({ path }: Target): Failure {
  return argumentFailure(
    `${writeTarget(path)} is not a name that other places use.`,
    "Give pipe.CODE, concept.Code, concept.Code.structure.FIELD, pipe.CODE.inputs.NAME, pipe.CODE.steps.N.result or domain. set changes any other value.",
  );
}

function linked(of: "field" | "value", name: Name | undefined, { path }: Target): Named {
  if (name) return { of, text: name.text, name };
  throw argumentFailure(
    `${writeTarget(path.slice(0, 2))} has a fault that hides the uses of its names.`,
    "Call validate, and mend it first.",
  );
}

export function namedBy(index: NameIndex, target: Target): Named {
  const { file, path, value } = target;
  const [table, code, key, member] = path.map(String);
  const domain = index.bundles.find((bundle) => bundle.file === file)?.domain ?? "";
  if (table === "domain") return { of: "domain", text: domain };
  if ((table !== "pipe" && table !== "concept") || code === undefined) throw unnamed(target);
  if (key === undefined) return { of: table, text: code, domain };

  const { concepts, pipes } = index.library;
  if (table === "concept") {
    if (key !== "structure" || member === undefined || path.length > 4) throw unnamed(target);
    const concept = concepts.get(`${domain}.${code}`);
    return linked("field", concept && index.field(concept, member), target);
  }
  const pipe = pipes.get(`${domain}.${code}`);
  if (key === "inputs" && member !== undefined && path.length === 4)
    return linked("value", pipe && index.value(pipe, member), target);
  const last = path.at(-1);
  if (last !== "result" && last !== "batch_as" && last !== "input_item_name") throw unnamed(target);
  const text = String(value);
  return linked("value", pipe && (last === "result" ? index.result(pipe, text) : index.value(pipe, text)), target);
}

/** Every place that has the name, its declarations too. */
export function usesOf(index: NameIndex, named: Named): readonly Use[] {
  if ("name" in named) return index.usesOf(named.name);
  if (named.of !== "domain") return index.mentionsOf(named.of).get(`${named.domain}.${named.text}`) ?? [];
  const bundles = index.bundles.filter(({ domain }) => domain === named.text);
  const lists = exportListsOf(index.sources.tree).filter(({ domain }) => domain === named.text);
  return [
    ...bundles.map(({ file }): Use => ({ kind: "declaration", place: { file, path: ["domain"] } })),
    ...qualifiedBy(index, named.text).map(({ kind, place }) => ({
      kind,
      place: { ...place, span: { start: 0, end: named.text.length } },
    })),
    ...lists.map(
      ({ place: { file, path } }): Use => ({ kind: "export", place: { file, path: path.slice(0, -1), onKey: true } }),
    ),
  ];
}
