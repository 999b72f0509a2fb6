import { countOf, svg } from "./elements.js";
import { type Box, CARD, FRAME, type Layout, type Point, type Rail } from "./layout.js";
import { iconAt, outlineOf, tintOf } from "./looks.js";
import { type Step, within } from "./steps.js";
import { FONTS, type Line } from "./words.js";

const BEND = 7;

export const textAt = ({ font, text }: Line, x: number, y: number): SVGElement =>
  svg("text", { class: font, x, y, style: `font:${FONTS[font]}` }, text);

/** A path through the points, with its corners rounded. */
export function pathOf(points: readonly Point[]): string {
  const near = ([x, y]: Point, [towardX, towardY]: Point): string => {
    const share = Math.min(0.5, BEND / (Math.hypot(towardX - x, towardY - y) || 1));
    return `${x + (towardX - x) * share} ${y + (towardY - y) * share}`;
  };
  const parts = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (before && after) return `L${near(point, before)}Q${point.join(" ")} ${near(point, after)}`;
    return `${before ? "L" : "M"}${point.join(" ")}`;
  });
  return parts.join("");
}

function drawRails(rails: readonly Rail[]): SVGElement[] {
  const arrows = rails.flatMap(({ points, hasArrow }) => (hasArrow ? `M${points.at(-1)?.join(" ")}l-7-4v8z` : []));
  return [
    svg("path", { class: "rail", d: rails.map(({ points }) => pathOf(points)).join("") }),
    svg("path", { class: "arrows", d: arrows.join("") }),
  ];
}

function drawFork({ step: { node }, at: [x, y] }: Layout["forks"][number]): SVGElement {
  const d = node.look === "one_of" ? `M${x} ${y - 8}l8 8-8 8-8-8z` : `M${x - 2.5} ${y - 10}h5v20h-5z`;
  return svg("path", { class: "fork tinted", style: tintOf(node.look), d });
}

function drawToggle({ width, isOpen }: Box): SVGElement {
  return svg(
    "g",
    { class: "toggle", transform: `translate(${width - FRAME.toggle} 5)` },
    svg("title", {}, isOpen ? "Fold" : "Unfold"),
    svg("rect", { width: 20, height: 18, rx: 5 }),
    svg("path", { class: "icon", d: isOpen ? "M6 9h8" : "M6 9h8M10 5v8" }),
  );
}

function drawWarning({ width }: Box, count: number): SVGElement {
  return svg(
    "g",
    { class: "mark", transform: `translate(${width - 3} 0)` },
    svg("title", {}, countOf(count, "warning")),
    svg("path", { d: "M0-10l10 17h-20z" }),
    svg("text", { y: 5 }, "!"),
  );
}

function drawWords({ words, isOpen }: Box): SVGElement[] {
  let x = CARD.left;
  return words.lines.map((line, index) => {
    if (!isOpen) return textAt(line, x, CARD.top + 12 + index * CARD.line);
    x += line.width + 8;
    return textAt(line, x - line.width - 8, 18);
  });
}

function drawBox(box: Box): SVGGElement {
  const { step, words, isOpen, x, y, width, height } = box;
  const { id, look, label, role, pipe } = step.node;
  const isController = step.children.length > 0;
  const warnings = new Set((isOpen ? [step] : within(step)).flatMap((one) => one.warnings)).size;
  const isOutcome = step.parent?.node.look === "one_of";
  const d = outlineOf(look, width, height);
  const spoken = [role, label, step.pipe?.typeLabel ?? look, warnings > 0 && countOf(warnings, "warning")];
  return svg(
    "g",
    {
      class: `node tinted ${look} ${isOpen ? "frame" : "card"}`,
      style: tintOf(look),
      transform: `translate(${x} ${y})`,
      "data-id": id,
      "data-pipe": pipe,
      tabindex: -1,
      role: "button",
      "aria-label": spoken.filter(Boolean).join(", "),
      "aria-expanded": isController ? String(isOpen) : undefined,
    },
    svg("title", {}, [role, label, step.pipe?.description].filter(Boolean).join("\n")),
    // What runs for each item is a stack of cards.
    role !== undefined && !isOutcome && svg("path", { class: "outline behind", d, transform: "translate(4 4)" }),
    svg("path", { class: "outline", d }),
    iconAt(look, 10, isOpen ? 6 : height / 2 - 8),
    ...drawWords(box),
    words.role &&
      svg("g", { class: "tinted", style: tintOf(isOutcome ? "one_of" : "for_each") }, textAt(words.role, 4, -5)),
    isController && drawToggle(box),
    warnings > 0 && drawWarning(box, warnings),
  );
}

export interface Drawing {
  readonly element: SVGGElement;
  readonly shown: ReadonlyMap<Step, { readonly box: Box; readonly element: SVGGElement }>;
}

/** From the bottom up: frames, rails, the wires given, and cards. */
export function draw({ boxes, rails, forks }: Layout, wires: SVGElement): Drawing {
  const drawn = boxes.map((box) => ({ box, element: drawBox(box) }));
  const layer = (isOpen: boolean): SVGElement =>
    svg("g", {}, ...drawn.filter(({ box }) => box.isOpen === isOpen).map(({ element }) => element));
  const line = svg("g", { class: "line" }, ...drawRails(rails), ...forks.map(drawFork));
  return {
    element: svg("g", {}, layer(true), line, wires, layer(false)),
    shown: new Map(drawn.map((one) => [one.box.step, one])),
  };
}
