import type { Board } from "./board.js";
import { html } from "./elements.js";
import type { Step } from "./steps.js";

/** The box that marks the steps that match, and goes from one to the next. */
export class Search {
  readonly input = html("input", {
    id: "search",
    type: "search",
    placeholder: "Search  /",
    "aria-label": "Search the steps",
  });
  private readonly count = html("output", { id: "matches" });
  readonly element = html("div", { class: "search" }, this.input, this.count);
  private found: Step[] = [];

  constructor(private readonly board: Board) {
    this.input.addEventListener("input", () => this.update());
    this.input.addEventListener("keydown", ({ key, shiftKey }) => key === "Enter" && this.next(shiftKey ? -1 : 1));
  }

  clear(): void {
    this.input.value = "";
    this.update();
  }

  private update(): void {
    const query = this.input.value.trim();
    this.found = this.board.method.search(query);
    this.count.value = query === "" ? "" : `${this.found.length || "none"} found`;
    this.board.select(undefined);
    this.board.highlight(query === "" ? undefined : this.found);
  }

  private next(by: 1 | -1): void {
    const { found, board } = this;
    if (found.length === 0) return;
    const current = board.focus ? found.indexOf(board.focus) : -1;
    const index = (Math.max(current, by > 0 ? -1 : 0) + by + found.length) % found.length;
    board.select(found[index]);
    this.count.value = `${index + 1} of ${found.length}`;
  }
}
