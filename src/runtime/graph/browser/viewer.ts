import type { Chart, Look } from "../chart.js";
import { Board } from "./board.js";
import { conceptDetails, stepDetails, stepsWith } from "./details.js";
import { button, html } from "./elements.js";
import { type Controls, onKey, ZOOM_STEP } from "./keys.js";
import { swatch } from "./looks.js";
import { overview } from "./overview.js";
import type { Links } from "./panel.js";
import { Search } from "./search.js";
import { Method, type Step } from "./steps.js";
import { toggleTheme } from "./theme.js";

function legendOf({ steps }: Method): HTMLElement {
  const labels = new Map<Look, string>();
  for (const { node, pipe } of steps)
    if (pipe || node.look === "binding") labels.set(node.look, pipe?.typeLabel ?? node.look);
  const entries = [...labels].map(([look, label]) => html("li", {}, swatch(look), label));
  const wire = (kind: string, label: string): HTMLElement => html("li", {}, html("i", { class: kind }), label);
  const lines = [
    wire("order", "order"),
    wire("incoming", "data in"),
    wire("outgoing", "data out, of the step you click"),
  ];
  return html("ul", { id: "legend", "aria-label": "Legend" }, ...entries, ...lines);
}

/** The whole page: the toolbar, the drawing with its legend, and the panel. */
export class Viewer implements Links, Controls {
  readonly method: Method;
  readonly toolbar: HTMLElement;
  private readonly board: Board;
  private readonly search: Search;
  private readonly panel = html("aside", { id: "panel" });

  constructor(chart: Chart) {
    this.method = new Method(chart);
    this.board = new Board(this.method, (step) => this.showPanel(step && stepDetails(step, this)));
    this.search = new Search(this.board);
    this.toolbar = this.makeToolbar();
  }

  /** Takes over the document. */
  mount(): void {
    const { board } = this;
    const { viewport } = board;
    document.body.replaceChildren(this.toolbar, html("main", {}, viewport.element), this.panel, legendOf(this.method));
    this.showPanel(undefined);
    document.body.onkeydown = (event) => onKey(event, board, this);
    let lastSize = "";
    const onResize = (): void => {
      const { clientWidth, clientHeight } = viewport.element;
      const size = `${clientWidth} ${clientHeight}`;
      // A chat may keep its frame hidden at first.
      if (clientHeight > 0 && size !== lastSize && viewport.isFitted) board.adapt();
      lastSize = size;
    };
    onResize();
    new ResizeObserver(onResize).observe(viewport.element);
  }

  showStep(step: Step | undefined): void {
    this.board.select(step);
    this.board.takeKeyboard();
  }

  showConcept(ref: string): void {
    const concept = this.method.chart.concepts.find((one) => one.ref === ref);
    if (!concept) return;
    this.search.clear();
    this.showPanel(conceptDetails(concept, this));
    this.board.highlight(stepsWith(concept, this));
    this.board.takeKeyboard();
  }

  readonly startSearch = (): void => {
    this.search.input.focus();
    this.search.input.select();
  };

  readonly toggleAll = (): void => this.board.toggleAll();

  readonly reset = (): void => this.search.clear();

  /** With no details, the overview. */
  private showPanel(details: readonly Node[] | undefined): void {
    if (this.search.input.value === "") this.board.highlight(undefined);
    const back = button({ class: "link back" }, this.reset, "← Overview");
    this.panel.replaceChildren(...(details ? [back, ...details] : overview(this)));
    this.panel.scrollTop = 0;
  }

  private makeToolbar(): HTMLElement {
    const { board, method } = this;
    const tool = (id: string, label: string, title: string, act: () => void): HTMLElement =>
      button({ id, title, "aria-label": title }, act, label);
    const canFold = method.steps.some((step) => step.children.length > 0 && step !== method.main);
    return html(
      "header",
      {},
      html("h1", {}, method.chart.main, method.chart.live && html("span", { class: "count" }, "live run")),
      this.search.element,
      canFold && tool("folds", "Fold / unfold", "Fold or unfold all (A)", this.toggleAll),
      html(
        "div",
        { class: "joined" },
        tool("out", "−", "Zoom out (−)", () => board.viewport.zoom(1 / ZOOM_STEP)),
        tool("fit", "Fit", "Zoom to fit (F)", () => board.fit()),
        tool("in", "+", "Zoom in (+)", () => board.viewport.zoom(ZOOM_STEP)),
      ),
      tool("theme", "◐", "Light or dark (T)", toggleTheme),
    );
  }
}
