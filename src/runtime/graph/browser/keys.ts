import type { Board } from "./board.js";
import type { Box } from "./layout.js";
import { toggleTheme } from "./theme.js";

export const KEY_HELP: readonly (readonly [keys: string, does: string])[] = [
  ["← →", "The step before or after"],
  ["↑ ↓", "The step above or below"],
  ["Enter", "Fold or unfold it"],
  ["A", "Fold or unfold all"],
  ["/", "Search; Enter for the next match"],
  ["+ −", "Zoom, as does Ctrl and the wheel"],
  ["F", "Fit"],
  ["T", "Light or dark"],
  ["Esc", "Back to this overview"],
];

export const ZOOM_STEP = 1.25;

function alongTheLine(board: Board, by: 1 | -1): void {
  const { boxes, focus } = board;
  const index = boxes.findIndex(({ step }) => step === focus);
  const next = index < 0 ? boxes.at(by > 0 ? 0 : -1) : boxes[index + by];
  if (next) board.select(next.step);
}

function acrossRows(board: Board, by: 1 | -1): void {
  const { boxes, focus } = board;
  const from = boxes.find(({ step }) => step === focus);
  if (!from) {
    alongTheLine(board, by);
    return;
  }
  const isBeyond = ({ y, height }: Box): boolean =>
    by > 0 ? y >= from.y + (from.isOpen ? 1 : from.height) : y + height <= from.y;
  const distance = ({ x, y }: Box): number => Math.abs(y - from.y) + Math.abs(x - from.x);
  const [next] = boxes.filter((box) => !box.isOpen && isBeyond(box)).sort((a, b) => distance(a) - distance(b));
  if (next) board.select(next.step);
}

export interface Controls {
  startSearch(): void;
  toggleAll(): void;
  reset(): void;
}

export function onKey(event: KeyboardEvent, board: Board, controls: Controls): void {
  const { key, target } = event;
  const isWithin = (selector: string): boolean => target instanceof Element && target.closest(selector) !== null;
  if (event.ctrlKey || event.metaKey || event.altKey || (isWithin("input") && key !== "Escape")) return;
  // A button keeps Enter and Space, and the panel the keys that scroll it.
  if ((isWithin("button") && ["Enter", " "].includes(key)) || (isWithin("aside") && /^Arrow(Up|Down)$/.test(key)))
    return;
  const toggle = (): void => board.focus && board.toggle(board.focus);
  const actions: Readonly<Record<string, () => void>> = {
    arrowright: () => alongTheLine(board, 1),
    arrowleft: () => alongTheLine(board, -1),
    arrowdown: () => acrossRows(board, 1),
    arrowup: () => acrossRows(board, -1),
    enter: toggle,
    " ": toggle,
    a: controls.toggleAll,
    "+": () => board.viewport.zoom(ZOOM_STEP),
    "=": () => board.viewport.zoom(ZOOM_STEP),
    "-": () => board.viewport.zoom(1 / ZOOM_STEP),
    f: () => board.fit(),
    t: toggleTheme,
    escape: controls.reset,
    "/": controls.startSearch,
  };
  const act = actions[key.toLowerCase()];
  if (!act) return;
  event.preventDefault();
  act();
  if (key !== "/") board.takeKeyboard();
}
