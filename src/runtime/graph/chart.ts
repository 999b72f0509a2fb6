// What the page is given: plain JSON, which it draws by itself. This file is read by the page's script too.

/** Each has its own colour, outline and icon. */
export type Look =
  | "llm"
  | "structure"
  | "extract"
  | "img_gen"
  | "search"
  | "judgment"
  | "doc_gen"
  | "template"
  | "code"
  | "signature"
  | "in_turn"
  | "at_once"
  | "for_each"
  | "one_of"
  | "binding"
  | "input"
  | "output"
  | "continue"
  | "fail";

/** A concept with its count, as `Invoice[]`. */
export interface ChartFlow {
  readonly written: string;
  readonly concept: string;
}

export interface ChartNode {
  readonly id: string;
  readonly parent?: string | undefined;
  readonly look: Look;
  readonly label: string;
  /** The `ref` of its pipe. */
  readonly pipe?: string | undefined;
  /** How its controller calls it, as an outcome or for each item. */
  readonly role?: string | undefined;
  readonly result?: string | undefined;
  readonly output?: string | undefined;
  /** A controller whose steps are drawn where it first appears. */
  readonly repeated?: boolean | undefined;
}

export interface ChartEdge {
  readonly from: string;
  readonly to: string;
  readonly name: string;
}

export interface ChartModel {
  /** As the pipe has it; where it names none, the deck's default. */
  readonly name: string;
  /** What that means in the deck, if it is not a model's own name. */
  readonly note?: string | undefined;
}

export interface ChartPipe {
  readonly ref: string;
  readonly code: string;
  readonly type: string;
  /** Its type in a word or two. */
  readonly typeLabel: string;
  readonly description: string;
  readonly place: string;
  readonly inputs: readonly (ChartFlow & { readonly name: string })[];
  readonly output: ChartFlow;
  readonly models: readonly ChartModel[];
  /** Somewhere it is called once for each item of a list. */
  readonly isLooped: boolean;
  /** What a condition tests. */
  readonly test?: string | undefined;
  /** Its prompts, its settings, and what it gave in a run. */
  readonly texts: readonly (readonly [title: string, text: string])[];
}

export interface ChartConcept {
  readonly ref: string;
  readonly name: string;
  readonly description: string;
  readonly isNative: boolean;
  readonly refines?: ChartFlow | undefined;
  readonly fields: readonly {
    readonly name: string;
    readonly type: string;
    readonly concept?: string | undefined;
    readonly required: boolean;
    readonly description: string;
  }[];
}

export interface ChartWarning {
  readonly type: string;
  readonly message: string;
  readonly hint: string;
  readonly place: string;
  /** The nodes that it is marked on. */
  readonly nodes: readonly string[];
}

export interface Chart {
  /** The `ref` of the pipe that is drawn. */
  readonly main: string;
  readonly live: boolean;
  /** In the order of the steps. A controller comes before what it holds. */
  readonly nodes: readonly ChartNode[];
  readonly edges: readonly ChartEdge[];
  readonly pipes: readonly ChartPipe[];
  readonly concepts: readonly ChartConcept[];
  readonly warnings: readonly ChartWarning[];
  readonly warningsOmitted: number;
}

/** The key of a tool result's `_meta` under which a chart reaches the page in a chat. */
export const CHART_KEY = "mthds-mcp/chart";
