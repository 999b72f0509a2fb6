import { svg } from "./elements.js";
import type { Rect, Size } from "./layout.js";

const MARGIN = 22;
const SCALES = { least: 0.05, most: 3, fitted: 1.15 };
/** A press that moves less than this is a click. */
const SLOP = 4;

/** The window on the drawing, which pans and zooms. */
export class Viewport {
  readonly content = svg("g", { id: "view" });
  readonly element = svg("svg", { id: "chart", tabindex: 0, role: "group", "aria-label": "Flowchart" }, this.content);
  /** The user has not moved it since it was last fitted. */
  isFitted = true;
  /** The last press moved it, and so is no click. */
  wasDragged = false;
  private view = { x: 0, y: 0, scale: 1 };

  constructor() {
    this.element.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.element.addEventListener("pointerdown", (event) => this.onPress(event));
  }

  /** What there is for the drawing. */
  get size(): Size {
    const { clientWidth, clientHeight } = this.element;
    return { width: Math.max(1, clientWidth - 2 * MARGIN), height: Math.max(1, clientHeight - 2 * MARGIN) };
  }

  /** Shows all of it, or its start where all would be smaller than `least`. */
  fit({ width, height }: Size, least = SCALES.least): void {
    const room = this.size;
    const scale = Math.max(least, Math.min(SCALES.fitted, room.width / width, room.height / height));
    const offset = (spare: number): number => MARGIN + Math.max(0, spare / 2);
    this.move(offset(room.width - width * scale), offset(room.height - height * scale), scale);
    this.isFitted = true;
  }

  zoom(factor: number, aboutX = this.element.clientWidth / 2, aboutY = this.element.clientHeight / 2): void {
    const { x, y, scale: old } = this.view;
    const scale = Math.min(SCALES.most, Math.max(SCALES.least, old * factor));
    this.move(aboutX - ((aboutX - x) * scale) / old, aboutY - ((aboutY - y) * scale) / old, scale);
  }

  /** Moves by so much of the drawing. */
  shift(right: number, down: number): void {
    const { x, y, scale } = this.view;
    this.move(x + right * scale, y + down * scale, scale);
  }

  /** Brings a part to the middle, if it is not in sight. */
  reveal(part: Rect): void {
    const { x, y, scale } = this.view;
    const along = (offset: number, start: number, length: number, room: number): number => {
      const isInSight = offset + start * scale >= 0 && offset + (start + length) * scale <= room + 2 * MARGIN;
      return isInSight ? offset : MARGIN + Math.max(0, (room - length * scale) / 2) - start * scale;
    };
    const next = {
      x: along(x, part.x, part.width, this.size.width),
      y: along(y, part.y, part.height, this.size.height),
    };
    if (next.x !== x || next.y !== y) this.move(next.x, next.y, scale);
  }

  private move(x: number, y: number, scale: number): void {
    this.view = { x, y, scale };
    this.isFitted = false;
    this.content.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  }

  private onWheel(event: WheelEvent): void {
    const { x, y, scale } = this.view;
    const [own, drawn] = [this.element.getBoundingClientRect(), this.content.getBoundingClientRect()];
    const isCut = drawn.top < own.top || drawn.bottom > own.bottom || drawn.left < own.left || drawn.right > own.right;
    // A pinch comes as a wheel with Ctrl. With nothing out of sight, the wheel is left to a chat round the page.
    if (event.ctrlKey || event.metaKey) {
      const turn = Math.max(-25, Math.min(25, event.deltaY));
      this.zoom(Math.exp(-turn / 120), event.clientX - own.left, event.clientY - own.top);
    } else if (isCut) this.move(x - event.deltaX, y - event.deltaY, scale);
    else return;
    event.preventDefault();
  }

  private onPress(press: PointerEvent): void {
    if (press.button !== 0 || !press.isPrimary) return;
    const { x, y, scale } = this.view;
    const released = new AbortController();
    const { signal } = released;
    this.wasDragged = false;
    const onMove = ({ clientX, clientY, isPrimary }: PointerEvent): void => {
      if (!isPrimary) return;
      const [right, down] = [clientX - press.clientX, clientY - press.clientY];
      this.wasDragged ||= Math.hypot(right, down) > SLOP;
      if (this.wasDragged) this.move(x + right, y + down, scale);
    };
    addEventListener("pointermove", onMove, { signal });
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => released.abort(), { signal });
  }
}
