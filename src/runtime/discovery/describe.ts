import type { Concept } from "../concepts/concept.js";
import { writeFlow, writeType } from "../concepts/writing.js";
import { isExported } from "../library/calls.js";
import type { Pipe } from "../library/model.js";
import type { Entry } from "./catalogue.js";
import type { Found } from "./found.js";

const LONGEST_DESCRIPTION = 200;

const brief = (text: string | undefined): string | undefined =>
  text && text.length > LONGEST_DESCRIPTION ? `${text.slice(0, LONGEST_DESCRIPTION)}…` : text;

function signatureOf({ code, domain, inputs, output }: Pipe): string {
  return `${code}(${[...inputs].map(([name, slot]) => `${name}: ${writeFlow(slot, domain)}`).join(", ")}) -> ${writeFlow(output, domain)}`;
}

export function describeMethod(found: Found) {
  const { path, method, problem, problemNearby } = found.load();
  const libraries = method?.sources.libraries.flatMap(({ root }) => root ?? []) ?? [];
  const identity = method?.sources.tree.manifest?.identity;
  const main = method?.library.mainPipe;
  const bundle = main?.bundle ?? method?.library.bundles[0];
  return {
    path,
    library_dirs: libraries.length > 0 ? libraries : undefined,
    name: identity?.name ?? bundle?.domain,
    address: identity?.address,
    version: identity?.version,
    description: brief(identity?.description ?? bundle?.description ?? main?.blueprint.description),
    main_pipe: main?.ref,
    signature: main && signatureOf(main),
    is_valid: problem === undefined,
    problem: brief(problem),
    problem_nearby: brief(problemNearby),
  };
}

export function describePipe({ item, found }: Entry<Pipe>) {
  const { ref, blueprint, tree, bundle, code } = item;
  return {
    pipe_ref: ref,
    type: blueprint.type,
    description: brief(blueprint.description),
    signature: signatureOf(item),
    exported: isExported(tree, bundle, code),
    path: found.load().path,
  };
}

export function describeConcept({ item, found }: Entry<Concept>) {
  const fields = item.parent
    ? []
    : [...item.fields.values()].map(({ name, type, required }) => [name, writeType(type) + (required ? "" : "?")]);
  return {
    concept_ref: item.ref,
    description: brief(item.description),
    refines: item.parent?.ref,
    fields: fields.length > 0 ? (Object.fromEntries(fields) as Record<string, string>) : undefined,
    path: found.load().path,
  };
}
