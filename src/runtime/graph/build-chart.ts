import type { Graph, GraphNode } from "../../schemas/graph.js";
import { type CheckedMethod, warningsWithHazards } from "../check-method.js";
import type { Concept, ValueType } from "../concepts/concept.js";
import { holdsMoreThan, toJson } from "../concepts/data.js";
import { Mocks } from "../concepts/mocks.js";
import { writeConcept, writeType } from "../concepts/writing.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { limitFailure } from "../diagnostics/failure.js";
import { itemOf } from "../diagnostics/report.js";
import { MOCK_INPUT_ITEMS } from "../dry-run/rehearsal.js";
import type { Envelope } from "../dry-run/trace.js";
import { reachableFrom } from "../library/find-pipe.js";
import type { Library, Pipe } from "../library/model.js";
import { stepsOf } from "../library/steps.js";
import { LIMITS } from "../limits.js";
import type { Deck } from "../models/deck.js";
import { buildGraph, childrenOf } from "./build.js";
import type { Chart, ChartConcept, ChartNode, ChartPipe, ChartWarning, Look } from "./chart.js";
import { chartFlow, chartPipe, lookOf, writePlace } from "./chart-pipes.js";

export interface RunOutputs {
  readonly live: boolean;
  /** By pipe reference, what a run's pipes gave. */
  readonly outputs: ReadonlyMap<string, Envelope["content"]>;
}

const LONGEST_OUTPUT = 4000;
const MOST_WARNINGS = 200;

function outputText({ ref, output }: Pipe, { live, outputs }: RunOutputs, mocks: Mocks): [string, string] {
  const mock = mocks.stuff(output, MOCK_INPUT_ITEMS).content;
  const content = outputs.get(ref) ?? (live || holdsMoreThan(mock, LONGEST_OUTPUT) ? undefined : toJson(mock));
  const shown = content === undefined ? "" : JSON.stringify(content, null, 2);
  return [
    live ? "Result" : "Mock output",
    shown.length > LONGEST_OUTPUT ? `${shown.slice(0, LONGEST_OUTPUT)}…` : shown,
  ];
}

function chartPipes(pipes: readonly Pipe[], domain: string, deck: Deck, run: RunOutputs): ChartPipe[] {
  const batched = pipes.flatMap(({ calls }) => calls.filter(({ step }) => step.batch_over !== undefined));
  const looped = reachableFrom(batched.flatMap(({ target }) => target ?? []));
  const mocks = new Mocks();
  return pipes.map((pipe) => {
    const facts = chartPipe(pipe, domain, deck);
    const texts = [...facts.texts, outputText(pipe, run, mocks)].filter(([, text]) => text !== "");
    return { ...facts, texts, isLooped: looped.has(pipe) };
  });
}

function chartNode(node: GraphNode, { pipes }: Library): ChartNode {
  const { id, kind, parent, label, pipe_ref: ref, role, result, output, repeated } = node;
  const pipe = pipes.get(ref ?? "");
  let look: Look = kind === "input" || kind === "binding" ? kind : "output";
  if (pipe) look = lookOf(pipe);
  else if (kind === "output" && parent !== undefined) look = label === "fail" ? "fail" : "continue";
  return { id, parent, look, label, pipe: ref, role, result, output, repeated };
}

function conceptIn(type: ValueType): Concept | undefined {
  if (type.kind === "list") return conceptIn(type.item);
  if (type.kind === "dict") return conceptIn(type.value);
  return type.kind === "concept" ? type.concept : undefined;
}

/** Those that the pipes take and give, then those that these hold or refine. */
function chartConcepts(pipes: readonly Pipe[], domain: string): ChartConcept[] {
  const concepts = new Set(
    pipes.flatMap(({ inputs, output }) => [...inputs.values(), output].map((slot) => slot.concept)),
  );
  for (const { parent, fields } of concepts)
    for (const other of [parent, ...[...fields.values()].map(({ type }) => conceptIn(type))])
      if (other) concepts.add(other);
  return [...concepts].map((concept) => ({
    ref: concept.ref,
    name: writeConcept(concept, domain),
    description: concept.description,
    isNative: concept.place === undefined,
    refines: concept.parent && chartFlow({ concept: concept.parent, multiplicity: "single" }, domain),
    fields: [...concept.fields.values()].map(({ name, type, required, description }) => {
      const held = conceptIn(type);
      const written = held ? writeType(type).replace(held.ref, () => writeConcept(held, domain)) : writeType(type);
      return { name, type: written, concept: held?.ref, required, description };
    }),
  }));
}

/** A warning is marked wherever its pipe is drawn; one that is about a step of that pipe, on the step. */
function chartWarnings(warnings: readonly Diagnostic[], pipes: readonly Pipe[], graph: Graph): ChartWarning[] {
  const children = childrenOf(graph);
  return warnings.map((warning) => {
    const { file, path } = warning.place;
    const { error_type: type, message, hint, pipe_code: code } = itemOf(warning);
    const pipe = pipes.find(
      (one) => one.code === code && one.bundle.file.name === file.name && one.bundle.file.path === file.path,
    );
    // Outcomes that name one pipe are drawn as one, so only other controllers have a node for each step.
    const steps = pipe && pipe.wiring?.order !== "one_of" ? stepsOf(pipe) : [];
    const index = steps.findIndex((step) => step.path.every((key, depth) => key === path[depth + 2]));
    const drawn = graph.nodes.filter((node) => pipe && node.pipe_ref === pipe.ref);
    const nodes = drawn.map(({ id }) => children.get(id)?.[index]?.id ?? id);
    return { type, message, hint, place: writePlace(warning.place), nodes };
  });
}

/** All that the page shows of a valid method's pipe. */
export function buildChart(main: Pipe, method: CheckedMethod, run: RunOutputs): Chart {
  const graph = buildGraph(main);
  if (graph.nodes.length + graph.edges.length > LIMITS.pageParts)
    throw limitFailure("The flowchart", `${LIMITS.pageParts} nodes and edges on one page`);
  const { library, deck } = method;
  const warnings = warningsWithHazards(method);
  const pipes = [...new Set(graph.nodes.flatMap(({ pipe_ref: ref = "" }) => library.pipes.get(ref) ?? []))];
  return {
    main: main.ref,
    live: run.live,
    nodes: graph.nodes.map((node) => chartNode(node, library)),
    edges: graph.edges.map(({ from, to, name }) => ({ from, to, name })),
    pipes: chartPipes(pipes, main.domain, deck, run),
    concepts: chartConcepts(pipes, main.domain),
    warnings: chartWarnings(warnings.slice(0, MOST_WARNINGS), pipes, graph),
    warningsOmitted: Math.max(0, warnings.length - MOST_WARNINGS),
  };
}
