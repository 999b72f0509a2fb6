import type { Chart, ChartNode, ChartPipe, ChartWarning } from "../chart.js";

/** A node of the chart, linked to the others. */
export interface Step {
  readonly node: ChartNode;
  readonly pipe: ChartPipe | undefined;
  readonly parent: Step | undefined;
  readonly children: Step[];
  readonly warnings: ChartWarning[];
}

export interface Wire {
  readonly from: Step;
  readonly to: Step;
  readonly name: string;
}

/** It and all that it holds. */
export const within = (step: Step): Step[] => [step, ...step.children.flatMap(within)];

/** The controllers round it, outermost first. */
export const around = ({ parent }: Step): Step[] => (parent ? [...around(parent), parent] : []);

/** The controllers, innermost first, whose output is its output or holds it. */
function carriersOf(step: Step): Step[] {
  const { parent, node } = step;
  const isPassedUp = node.output !== undefined && (parent?.node.look !== "in_turn" || parent.children.at(-1) === step);
  return parent && isPassedUp ? [parent, ...carriersOf(parent)] : [];
}

export class Method {
  readonly byId = new Map<string, Step>();
  readonly wires: readonly Wire[];
  readonly inputs: readonly Step[];
  /** The step of the pipe that is drawn. */
  readonly main: Step;
  /** What runs from the inputs to the output, that included. A main sequence has no frame: it is this line. */
  readonly line: readonly Step[];
  /** All that can be drawn, in the order of the steps. */
  readonly steps: readonly Step[];

  constructor(readonly chart: Chart) {
    const pipes = new Map(chart.pipes.map((pipe) => [pipe.ref, pipe]));
    const root = chart.nodes.find(({ pipe }) => pipe === chart.main);
    const frameless = root?.look === "in_turn" ? root.id : undefined;
    for (const node of chart.nodes) {
      const parent = node.parent === frameless ? undefined : this.byId.get(node.parent ?? "");
      const step: Step = { node, pipe: pipes.get(node.pipe ?? ""), parent, children: [], warnings: [] };
      parent?.children.push(step);
      this.byId.set(node.id, step);
    }
    for (const warning of chart.warnings) for (const id of warning.nodes) this.step(id).warnings.push(warning);
    this.wires = chart.edges.map(({ from, to, name }) => ({ from: this.step(from), to: this.step(to), name }));
    this.main = this.step(root?.id ?? "");
    this.steps = [...this.byId.values()].filter(({ node }) => node.id !== frameless);
    this.inputs = this.steps.filter(({ node }) => node.look === "input");
    this.line = this.steps.filter(({ node, parent }) => !parent && node.look !== "input");
  }

  step(id: string): Step {
    const step = this.byId.get(id);
    if (!step) throw new Error(`The chart has no node ${id}.`);
    return step;
  }

  /** Where a pipe is first drawn. */
  stepOf(ref: string | undefined): Step | undefined {
    return this.steps.find(({ node }) => node.pipe === ref);
  }

  /** The data that enters and leaves a step, or a controller as a whole. */
  wiresOf(step: Step): { incoming: Wire[]; outgoing: Wire[] } {
    const inside = new Set(within(step));
    const carriers = carriersOf(step);
    // A condition also hands on what the steps inside it store, under their own names.
    const isCarried = ({ from, name }: Wire): boolean =>
      carriers.includes(from) &&
      !within(from).some((one) => one.node.result === name && !inside.has(one) && !carriers.includes(one));
    return {
      incoming: this.wires.filter(({ from, to }) => inside.has(to) && !inside.has(from)),
      outgoing: this.wires.filter((wire) => (inside.has(wire.from) || isCarried(wire)) && !inside.has(wire.to)),
    };
  }

  /** The steps that have all the words; those that have them in their own name come first. */
  search(query: string): Step[] {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const has = (texts: readonly (string | undefined)[]): boolean => {
      const text = texts.join("\n").toLowerCase();
      return words.length > 0 && words.every((word) => text.includes(word));
    };
    const found = this.steps.filter(({ node, pipe, warnings }) =>
      has([
        ...[node.label, node.role, node.result, node.output, pipe?.type, pipe?.typeLabel, pipe?.description],
        ...(pipe?.inputs.flatMap(({ name, written }) => [name, written]) ?? []),
        ...(pipe?.models.flatMap(({ name, note }) => [name, note]) ?? []),
        ...(pipe?.texts.map(([, text]) => text) ?? []),
        ...warnings.map(({ type }) => type),
      ]),
    );
    return found.sort((a, b) => Number(has([b.node.label])) - Number(has([a.node.label])));
  }
}
