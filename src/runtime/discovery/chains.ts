import { writeSlot } from "../../schemas/names.js";
import type { TomlTable } from "../../schemas/toml.js";
import { writeBundleHeader, writeDeclaration } from "../authoring/layout.js";
import { checkMethod } from "../check-method.js";
import { countFits } from "../concepts/compatibility.js";
import type { Flow, Slot } from "../concepts/concept.js";
import { writeFlow } from "../concepts/writing.js";
import type { MethodTree } from "../documents/sources.js";
import { isExported } from "../library/calls.js";
import type { Pipe } from "../library/model.js";
import { type Entry, keyOf, lineageOf } from "./catalogue.js";
import type { Scope } from "./found.js";

/** A pipe of a chain, and the input through which the chain enters it. */
interface Link extends Entry<Pipe> {
  readonly name: string;
  readonly slot: Slot;
}

export interface Chain {
  readonly pipes: string[];
  /** A PipeSequence, and a bundle that holds only it. */
  readonly toml: string;
  readonly bundle: string;
  /** What the bundle needs: folders of the project, or dependencies by alias. */
  readonly library_dirs: string[];
  readonly dependencies?: Record<string, string> | undefined;
}

const MOST_CHAINS = 5;
const MOST_PATHS = 20_000;
const MOST_TRIALS = 50;

const linksOf = (entry: Entry<Pipe>): Link[] =>
  [...entry.item.inputs].map(([name, slot]) => ({ ...entry, name, slot }));
const aliasOf = ({ found, item }: Entry<Pipe>): string | undefined =>
  found.isCached ? item.tree.manifest?.identity.name : undefined;

function refOf(ref: string, link: Link): string {
  return aliasOf(link) && !ref.startsWith("native.") ? `${aliasOf(link)}->${ref}` : ref.replace("native.", "");
}

const slotText = ({ concept, multiplicity }: Flow, link: Link, optional = false): string =>
  writeSlot({
    concept: refOf(concept.ref, link),
    multiplicity,
    presence: optional && multiplicity === "single" ? "optional" : "plain",
  });

/** The name under which a sequence leaves its output, as the runtime stores none under its caller's. */
function innerResult(pipe: Pipe | undefined): string | undefined {
  const last = pipe?.blueprint.type === "PipeSequence" ? pipe.blueprint.steps.at(-1) : undefined;
  return last && ((last.batch_over === undefined && innerResult(pipe?.callee(last.pipe ?? ""))) || last.result);
}

function sequenceOf(links: readonly Link[]): TomlTable {
  const inputs: TomlTable = {};
  const steps: TomlTable[] = [];
  const stored = new Set<string>();
  let flow: Flow | undefined;
  let [source, optional] = ["", false];
  const batches = (given: Flow | undefined, next: Link | undefined): boolean =>
    !!given && given.multiplicity !== "single" && next?.slot.multiplicity === "single";
  for (const [index, link] of links.entries()) {
    const { item: pipe } = link;
    const isBatch = batches(flow, link);
    for (const [name, slot] of pipe.inputs)
      if (!stored.has(name) && (index === 0 || name !== link.name))
        inputs[name] ??= slotText(slot, link, slot.presence === "optional");
    flow = { concept: pipe.output.concept, multiplicity: isBatch ? "list" : pipe.output.multiplicity };
    optional ||= pipe.output.presence === "optional";
    const next = links[index + 1];
    const result = !next ? "result" : batches(flow, next) ? `${next.name}_list` : next.name;
    const inner = isBatch ? undefined : innerResult(pipe);
    steps.push({
      pipe: refOf(pipe.ref, link),
      ...(isBatch ? { batch_over: source, batch_as: link.name } : {}),
      result: inner ?? result,
    });
    if (next && inner && inner !== result) steps.push({ from: inner, result });
    source = result;
    stored.add(result);
  }
  const last = links.at(-1) as Link;
  const description = links.map(({ item }) => item.code).join(", then ");
  return {
    type: "PipeSequence",
    description,
    inputs,
    output: slotText(flow ?? last.item.output, last, optional),
    steps,
  };
}

/** The chain as a sequence, if that validates beside the methods that it draws on. */
function compose(links: readonly Link[], { workspace, deck }: Scope): Chain | undefined {
  const [first, last] = [links[0], links.at(-1)] as [Link, Link];
  const hidden = links.find(({ item }) => !isExported(item.tree, item.bundle, item.code));
  const domain = (hidden ?? first).item.domain;
  const code = `${first.item.code}_then_${last.item.code}`;
  const toml = writeDeclaration("pipe", code, sequenceOf(links));
  const bundle = `${writeBundleHeader({ domain, main_pipe: code })}\n${toml}`;

  const trees = new Map<MethodTree, Link>(links.map((link) => [link.method.sources.tree, link]));
  const cached = new Map(
    [...trees].flatMap(([tree, link]) => (aliasOf(link) ? [[aliasOf(link) ?? "", tree] as const] : [])),
  );
  const libraries = [...trees]
    .filter(([, link]) => !aliasOf(link))
    .flatMap(([tree, link]) => [tree, ...link.method.sources.libraries]);
  const sources = workspace.loadMethod({ content: bundle });
  const tree = { ...sources.tree, dependency: (alias: string) => cached.get(alias) };
  if (checkMethod({ ...sources, tree, libraries }, { deck }).errors.length > 0) return undefined;
  const dependencies =
    cached.size > 0
      ? Object.fromEntries([...cached].map(([alias, { manifest }]) => [alias, manifest?.identity.address ?? ""]))
      : undefined;
  return {
    pipes: links.map(({ item }) => item.ref),
    toml,
    bundle,
    library_dirs: libraries.flatMap(({ root }) => root ?? []),
    dependencies,
  };
}

/** The shortest ways from one concept to another, each written as a sequence that validates. */
export function findChains(
  pipes: readonly Entry<Pipe>[],
  from: readonly string[][],
  to: readonly string[][],
  maxDepth: number,
  scope: Scope,
): Chain[] {
  const byInput = new Map<string, Link[]>();
  for (const link of pipes.filter(({ method }) => method.errors.length === 0).flatMap(linksOf)) {
    const key = keyOf(link.slot.concept, link);
    if (!byInput.get(key)?.push(link)) byInput.set(key, [link]);
  }
  const goals = new Set(to.map(([key]) => key));
  const takers = (lineage: readonly string[]): Link[] => [...new Set(lineage)].flatMap((key) => byInput.get(key) ?? []);
  const paths = takers(from.flat()).map((link) => [link]);
  const chains: Chain[] = [];
  let trials = 0;
  for (const path of paths) {
    const last = path.at(-1) as Link;
    const lineage = lineageOf(last.item.output.concept, last);
    if (lineage.some((key) => goals.has(key))) {
      const chain = compose(path, scope);
      if ((chain && chains.push(chain) === MOST_CHAINS) || ++trials === MOST_TRIALS) break;
    } else if (path.length < maxDepth && paths.length < MOST_PATHS) {
      for (const next of takers(lineage)) if (!path.some(({ item }) => item === next.item)) paths.push([...path, next]);
    }
  }
  return chains;
}

/** Whether the first pipe's output can be an input of the second. */
export function checkLink(
  first: Entry<Pipe>,
  second: Entry<Pipe>,
): { compatible: boolean; inputs: string[]; reason: string } {
  const { output, code, domain } = first.item;
  const lineage = [...lineageOf(output.concept, first), "native.Anything", "native.Dynamic"];
  const alike = linksOf(second).filter((link) => lineage.includes(keyOf(link.slot.concept, link)));
  const inputs = alike.filter(({ slot }) => countFits(output.multiplicity, slot.multiplicity)).map(({ name }) => name);
  const gives = `'${code}' gives ${writeFlow(output, domain)}`;
  const verdict =
    inputs.length > 0
      ? `takes it as '${inputs[0]}'`
      : alike.length > 0
        ? "takes that concept in another count; a list can be batched over"
        : "takes no such concept";
  return { compatible: inputs.length > 0, inputs, reason: `${gives}, and '${second.item.code}' ${verdict}.` };
}
