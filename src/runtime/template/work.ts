import { LIMITS } from "../limits.js";
import { TemplateError } from "./fault.js";

/** Few loop turns can still do much, as with a filter over a long list in each. Rendering is synchronous. */
let left = 0;

export function startWork(): void {
  left = LIMITS.renderingWork;
}

export function spend(units: number): void {
  left -= units;
  if (left < 0) throw new TemplateError("limit", "it passes the limit on the work of one rendering");
}
