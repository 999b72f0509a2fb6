import type { Look } from "../chart.js";
import { svg } from "./elements.js";

type Outline = (width: number, height: number) => string;

const rounded =
  (most: number): Outline =>
  (w, h) => {
    const r = Math.min(most, h / 2);
    const arc = `a${r} ${r} 0 0 1`;
    return `M${r} 0H${w - r}${arc} ${r} ${r}V${h - r}${arc} ${-r} ${r}H${r}${arc} ${-r} ${-r}V${r}${arc} ${r} ${-r}z`;
  };
const [square, boxed, soft, pill] = [rounded(1), rounded(7), rounded(13), rounded(99)];
const cut: Outline = (w, h) => `M9 0H${w - 9}l9 9V${h - 9}l-9 9H9l-9-9V9z`;
const pointed: Outline = (w, h) => `M8 0H${w - 8}L${w} ${h / 2}L${w - 8} ${h}H8L0 ${h / 2}z`;
const slanted: Outline = (w, h) => `M5 0H${w + 3}L${w - 5} ${h}H-3z`;
const sheet: Outline = (w, h) => `M0 0H${w - 11}l11 11V${h}H0zM${w - 11} 0v11h11`;
const torn: Outline = (w, h) => `M0 0H${w}V${h - 2}q${-w / 4} -7 ${-w / 2} 0t${-w / 2} 0z`;
const tabbed: Outline = (w, h) => `M0 0H${w}V${h}H0zM4 0V${h}M${w - 4} 0V${h}`;
const leaf: Outline = (w, h) => `M0 0H${w - 15}q15 0 15 15V${h}H15q-15 0-15-15z`;

interface Style {
  /** In OKLCH. Grey where there is none. */
  readonly hue?: number;
  readonly outline: Outline;
  /** Strokes in a square of 16. */
  readonly icon: string;
}

const STYLES: Readonly<Record<Look, Style>> = {
  llm: { hue: 290, outline: soft, icon: "M2 3h12v8H8l-3 3v-3H2zM5 7h6" },
  structure: { hue: 255, outline: cut, icon: "M2 3h12v10H2zM2 7h12M7 3v10" },
  extract: { hue: 195, outline: sheet, icon: "M2 5V2h3M11 2h3v3M14 11v3h-3M5 14H2v-3M5 6.5h6M5 9.5h6" },
  img_gen: { hue: 345, outline: leaf, icon: "M2 3h12v10H2zM2 12l4-5 4 4 2-2 2 2" },
  search: { hue: 230, outline: slanted, icon: "M7 2.5a4.5 4.5 0 1 0 .01 0zM10.5 10.5L14 14" },
  judgment: { hue: 50, outline: pointed, icon: "M8 2v12M5 14h6M3 4h10M3 4l-2 5h4zM13 4l-2 5h4z" },
  doc_gen: { hue: 105, outline: torn, icon: "M3.5 2h6l3 3v9h-9zM6 8h4M6 11h4" },
  template: { hue: 150, outline: square, icon: "M3 5V3h10v2M8 3v10M6 13h4" },
  code: { hue: 15, outline: tabbed, icon: "M5 4L1 8l4 4M11 4l4 4-4 4M9 3L7 13" },
  signature: { outline: soft, icon: "M3 13l1-3 7-7 2 2-7 7zM9 13h5" },
  in_turn: { outline: boxed, icon: "M3 4l4 4-4 4M9 4l4 4-4 4" },
  at_once: { hue: 240, outline: boxed, icon: "M2 5h11M2 11h11M11 3l2 2-2 2M11 9l2 2-2 2" },
  for_each: { hue: 175, outline: boxed, icon: "M3 8V5h10M11 3l2 2-2 2M13 8v3H3M5 9l-2 2 2 2" },
  one_of: { hue: 70, outline: boxed, icon: "M8 2l6 6-6 6-6-6z" },
  binding: { outline: boxed, icon: "M3 6h10M3 10h10" },
  input: { outline: pill, icon: "M2 8h8M7 5l3 3-3 3M13 3v10" },
  output: { outline: pill, icon: "M3 3v10M6 8h8M11 5l3 3-3 3" },
  continue: { outline: pill, icon: "M2 8h11M10 5l3 3-3 3" },
  fail: { hue: 27, outline: pill, icon: "M4 4l8 8M12 4l-8 8" },
};

export const outlineOf = (look: Look, width: number, height: number): string => STYLES[look].outline(width, height);

/** Sets the colours that `.tinted` works out. */
export function tintOf(look: Look): string {
  const { hue } = STYLES[look];
  return hue === undefined ? "--hue:260;--chroma:0.12" : `--hue:${hue};--chroma:1`;
}

export const iconAt = (look: Look, x: number, y: number): SVGElement =>
  svg("path", { class: "icon", d: STYLES[look].icon, transform: `translate(${x} ${y})` });

/** A card in small, for the legend and the panel. */
export function swatch(look: Look): SVGElement {
  return svg(
    "svg",
    { class: `swatch tinted ${look}`, style: tintOf(look), viewBox: "-4 -2 56 36", "aria-hidden": "true" },
    svg("path", { class: "outline", d: outlineOf(look, 48, 32) }),
    iconAt(look, 16, 8),
  );
}
