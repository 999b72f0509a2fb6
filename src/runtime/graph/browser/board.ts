import { type Drawing, draw } from "./drawing.js";
import { svg } from "./elements.js";
import { type Box, bestRoom, type Contents, layOut, type Size } from "./layout.js";
import { around, type Method, type Step, within } from "./steps.js";
import { Viewport } from "./viewport.js";
import { drawWires, type ShownWire } from "./wires.js";
import { wordsOf } from "./words.js";

/** Below this scale a step's name is hard to read. */
const LEGIBLE = 0.62;

/** The drawing as it stands: what is folded, what is in focus, and what a search found. */
export class Board {
  readonly viewport = new Viewport();
  focus: Step | undefined;
  private readonly folded = new Set<Step>();
  private readonly contents: Contents;
  private readonly wires = svg("g", { id: "wires" });
  private readonly tags = svg("g", { id: "tags" });
  private drawing: Drawing = { element: svg("g"), shown: new Map() };
  private size: Size = { width: 1, height: 1 };
  private room = 1;
  private foldsAreTheUsers = false;
  private found: readonly Step[] | undefined;

  constructor(
    readonly method: Method,
    private readonly onFocus: (step: Step | undefined) => void,
  ) {
    this.contents = { method, folded: this.folded, wordsOf };
    this.viewport.element.addEventListener("click", (event) => this.onClick(event));
  }

  /** Those that are drawn, in the order of the steps. */
  get boxes(): Box[] {
    return this.method.steps.flatMap((step) => this.drawing.shown.get(step)?.box ?? []);
  }

  get hasFolds(): boolean {
    return this.folded.size > 0;
  }

  /** Suits the window. Until the user has folded or unfolded, it folds the innermost first till the whole can be read. */
  adapt(): void {
    if (!this.foldsAreTheUsers) this.foldToFit();
    this.rewrap();
  }

  private foldToFit(): void {
    const inFocus = this.focus ? around(this.focus) : [];
    this.folded.clear();
    const controllers = this.method.steps.filter((step) => step.children.length > 0 && step !== this.method.main);
    const depthOf = (step: Step): number => around(step).length;
    const isLegible = (): boolean => bestRoom(this.viewport.size, LEGIBLE, this.contents).scale >= LEGIBLE;
    for (let depth = Math.max(0, ...controllers.map(depthOf)); depth >= 0 && !isLegible(); depth--)
      for (const step of controllers) if (depthOf(step) === depth) this.folded.add(step);
    for (const step of inFocus) this.folded.delete(step);
  }

  /** Wraps it for the window. What is too large to be read whole is shown from its start. */
  rewrap(least = LEGIBLE): void {
    const { size } = this.viewport;
    const { room, scale } = bestRoom(size, least, this.contents);
    this.room = scale < least ? size.width / least : room;
    this.redraw();
    this.viewport.fit(this.size, least);
  }

  fit(): void {
    this.rewrap(0.05);
  }

  /** Folds or unfolds a controller. Once the user has moved the view, the controller stays where it is. */
  toggle(step: Step): void {
    const before = this.drawing.shown.get(step)?.box;
    if (!before || step.children.length === 0) return;
    this.foldsAreTheUsers = true;
    if (!this.folded.delete(step)) this.folded.add(step);
    if (this.viewport.isFitted) this.rewrap();
    else {
      this.redraw();
      const after = this.boxOf(step) ?? before;
      this.viewport.shift(before.x - after.x, before.y - after.y);
    }
    if (this.focus && around(this.focus).includes(step)) this.select(step);
    this.viewport.reveal(this.boxOf(step) ?? before);
  }

  /** Unfolds all, or folds all if none is folded. */
  toggleAll(): void {
    const { steps, main } = this.method;
    this.foldsAreTheUsers = true;
    const toFold = this.hasFolds ? [] : steps.filter((step) => step.children.length > 0 && step !== main);
    this.folded.clear();
    for (const step of toFold) this.folded.add(step);
    this.rewrap();
    this.select(this.focus && this.boxOf(this.focus)?.step);
  }

  /** Puts a step in focus and in sight, or none. */
  select(step: Step | undefined): void {
    this.focus = step;
    const unfolded = (step ? around(step) : []).filter((controller) => this.folded.delete(controller));
    if (unfolded.length > 0) this.viewport.isFitted ? this.rewrap() : this.redraw();
    this.mark();
    const box = step && this.boxOf(step);
    if (box) this.viewport.reveal(box);
    this.onFocus(step);
  }

  highlight(found: readonly Step[] | undefined): void {
    this.found = found;
    this.mark();
  }

  /** Gives the keyboard to the step in focus, so that a screen reader says it. */
  takeKeyboard(): void {
    const shown = this.focus && this.drawing.shown.get(this.focus);
    (shown?.element ?? this.viewport.element).focus({ preventScroll: true });
  }

  /** Its own box, or that of the folded controller that hides it. */
  private boxOf(step: Step): Box | undefined {
    return this.drawing.shown.get(around(step).find((controller) => this.folded.has(controller)) ?? step)?.box;
  }

  private redraw(): void {
    const layout = layOut(this.room, this.contents);
    this.size = layout;
    this.drawing = draw(layout, this.wires);
    this.viewport.content.replaceChildren(this.drawing.element, this.tags);
    this.mark();
  }

  private wiresOf(focus: Step): ShownWire[] {
    const { incoming, outgoing } = this.method.wiresOf(focus);
    return [...incoming, ...outgoing].flatMap((wire, index) => {
      const isIncoming = index < incoming.length;
      const [from, to] = (isIncoming ? [wire.from, focus] : [focus, wire.to]).map((step) => this.boxOf(step));
      return from && to && from !== to ? { from, to, name: wire.name, isIncoming } : [];
    });
  }

  private mark(): void {
    const { focus, found } = this;
    const wires = focus ? this.wiresOf(focus) : [];
    const matches = new Set(found?.map((step) => this.boxOf(step)?.step));
    const linked = new Set([...(focus ? within(focus) : []), ...wires.flatMap(({ from, to }) => [from.step, to.step])]);
    for (const [step, { element }] of this.drawing.shown) {
      element.classList.toggle("chosen", step === focus);
      element.classList.toggle("match", matches.has(step));
      element.classList.toggle("dim", !!(focus ?? found) && !linked.has(step) && !matches.has(step));
    }
    this.drawing.element.classList.toggle("focused", focus !== undefined);
    const { lines, tags } = drawWires(wires, this.boxes);
    this.wires.replaceChildren(...lines);
    this.tags.replaceChildren(...tags);
  }

  private onClick({ target }: MouseEvent): void {
    if (this.viewport.wasDragged || !(target instanceof Element)) return;
    const step = this.method.byId.get(target.closest(".node")?.getAttribute("data-id") ?? "");
    if (step && target.closest(".toggle")) this.toggle(step);
    else this.select(step);
    this.takeKeyboard();
  }
}
