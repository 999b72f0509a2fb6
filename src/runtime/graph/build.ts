import type { Graph, GraphEdge, GraphNode } from "../../schemas/graph.js";
import type { Step } from "../../schemas/pipes/common.js";
import type { Flow } from "../concepts/concept.js";
import { isDeadEnd, walkBinding } from "../concepts/paths.js";
import { writeFlow } from "../concepts/writing.js";
import { isPipeOf, type Pipe } from "../library/model.js";
import { readsOf } from "../library/reads.js";
import { Scope } from "../library/scope.js";
import { calleeOfStep, rootOf, stepMultiplicity, stepsOf } from "../library/steps.js";

/** The node that a value comes from. */
interface Source {
  readonly id: string;
  readonly flow: Flow | undefined;
}

type Names = (name: string) => Source | undefined;
type Placement = Pick<GraphNode, "parent" | "role" | "result">;

interface Drawn {
  readonly output: Source;
  readonly stores: ReadonlyMap<string, Source>;
}

const NOTHING: ReadonlyMap<string, Source> = new Map();

/** A controller is opened where it is first called, so that the graph grows with the method and not with its runs. */
class Builder {
  readonly nodes: GraphNode[] = [];
  readonly edges: GraphEdge[] = [];
  private readonly opened = new Map<Pipe, Drawn>();

  constructor(private readonly domain: string) {}

  node(node: Omit<GraphNode, "id">): string {
    const id = `n${this.nodes.length}`;
    this.nodes.push({ id, ...node });
    return id;
  }

  written(flow: Flow | undefined): string {
    return flow ? writeFlow(flow, this.domain) : "Anything";
  }

  edge(source: Source | undefined, to: string, name: string): void {
    if (source) this.edges.push({ from: source.id, to, name, concept: this.written(source.flow) });
  }

  pipe(pipe: Pipe, names: Names, placement: Placement, flow: Flow = pipe.output): Drawn {
    const earlier = this.opened.get(pipe);
    const isController = pipe.wiring !== undefined;
    const kind = isController ? "controller" : "operator";
    const id = this.node({
      kind,
      label: pipe.code,
      pipe_ref: pipe.ref,
      pipe_type: pipe.blueprint.type,
      ...placement,
      output: this.written(flow),
      repeated: earlier && true,
    });
    if (!isController || earlier) {
      for (const name of pipe.inputs.keys()) this.edge(names(name), id, name);
      return {
        output: { id, flow },
        stores: new Map([...(earlier?.stores ?? [])].map(([name, source]) => [name, { ...source, id }])),
      };
    }
    const { output = { id }, stores = NOTHING } = this.inside(pipe, id, names);
    const drawn = { output: { id: output.id, flow }, stores };
    this.opened.set(pipe, drawn);
    return drawn;
  }

  private inside(pipe: Pipe, parent: string, names: Names): Partial<Drawn> {
    const scope = new Scope(pipe, names);
    if (isPipeOf(pipe, "PipeCondition")) {
      this.outcomes(pipe, parent, scope);
      return { stores: scope.left };
    }
    let last: Source | undefined;
    for (const step of stepsOf(pipe)) {
      const { output, stores } = this.step(pipe, step, (name) => scope.get(name), parent);
      scope.keep(step, output, stores);
      last = output;
    }
    return { output: pipe.wiring?.order === "in_turn" ? last : undefined, stores: scope.left };
  }

  /** Each pipe is drawn once, with all the values that pick it. What any of them stores comes from the condition. */
  private outcomes(pipe: Pipe & Pipe<"PipeCondition">, parent: string, scope: Scope<Source>): void {
    const { outcomes, default_outcome: fallback } = pipe.blueprint;
    for (const name of new Set(readsOf(pipe).map((read) => read.name))) this.edge(scope.get(name), parent, name);
    const values = new Map<string, string[]>();
    for (const [value, reference] of [...(outcomes ?? []), ["otherwise", fallback] as const]) {
      if (!values.get(reference)?.push(value)) values.set(reference, [value]);
    }
    const calls = new Map(pipe.calls.map((call) => [call.reference, call]));
    for (const [reference, own] of values) {
      const role = own.join() === "otherwise" ? "otherwise" : `if ${own.join(" or ")}`;
      const call = calls.get(reference);
      if (!call?.target) {
        this.node({ kind: "output", label: reference, parent, role });
        continue;
      }
      const { stores } = this.pipe(call.target, (name) => scope.get(name), { parent, role });
      scope.keep(
        call.step,
        undefined,
        [...stores].map(([name, source]) => [name, { ...source, id: parent }]),
      );
    }
  }

  private follow(path: string, names: Names): [root: Source | undefined, flow: Flow | undefined] {
    const [name = "", ...segments] = path.split(".");
    const root = names(name);
    const walked = root?.flow && walkBinding(root.flow, segments);
    return [root, walked && !isDeadEnd(walked) ? walked : undefined];
  }

  private step(pipe: Pipe, step: Step, names: Names, parent: string): Drawn {
    const { from = "", result, batch_over: list, batch_as: item } = step;
    const callee = calleeOfStep(pipe, step);
    if (!callee) {
      const [root, flow] = this.follow(from, names);
      const id = this.node({ kind: "binding", label: from, parent, result, output: this.written(flow) });
      this.edge(root, id, rootOf(from));
      return { output: { id, flow }, stores: NOTHING };
    }
    const flow = { ...callee.output, multiplicity: stepMultiplicity(step, callee.output.multiplicity) };
    if (list === undefined) return this.pipe(callee, names, { parent, result }, flow);
    const [root, items] = this.follow(list, names);
    const one: Source | undefined = root && {
      id: root.id,
      flow: items && { concept: items.concept, multiplicity: "single" },
    };
    const { output } = this.pipe(
      callee,
      (name) => (name === item ? one : names(name)),
      { parent, result, role: `for each ${item} in ${list}` },
      { ...flow, presence: "plain" } as Flow,
    );
    return { output, stores: NOTHING };
  }
}

/** The steps of a valid method's pipe, and the data between them. A controller comes before what it holds. */
export function buildGraph(pipe: Pipe): Graph {
  const builder = new Builder(pipe.domain);
  const inputs = new Map(
    [...pipe.inputs].map(([label, flow]) => [
      label,
      { id: builder.node({ kind: "input", label, output: builder.written(flow) }), flow },
    ]),
  );
  const { output } = builder.pipe(pipe, (name) => inputs.get(name), {});
  builder.edge(
    output,
    builder.node({ kind: "output", label: "output", output: builder.written(pipe.output) }),
    "output",
  );
  return { nodes: builder.nodes, edges: builder.edges };
}

/** By controller, the nodes that it holds; those at the top are under undefined. */
export function childrenOf({ nodes }: Graph): Map<string | undefined, GraphNode[]> {
  const children = new Map<string | undefined, GraphNode[]>();
  for (const node of nodes) if (!children.get(node.parent)?.push(node)) children.set(node.parent, [node]);
  return children;
}

/** What a node is, below its name: its type, and how it is called. */
export function captionOf({ kind, pipe_type: type, role, repeated, output }: GraphNode): string {
  const what = type ?? (kind === "binding" ? "binding" : output);
  return [role, what, repeated ? "as above" : undefined].filter(Boolean).join(" · ");
}
