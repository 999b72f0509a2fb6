import { countOf } from "./elements.js";
import { type Step, within } from "./steps.js";

/** By class of text. The drawing is measured with these, so they are set here and not in the style sheet. */
export const FONTS = {
  name: "600 13px system-ui, sans-serif",
  detail: "11.5px system-ui, sans-serif",
  model: "500 11.5px system-ui, sans-serif",
  role: "600 11.5px system-ui, sans-serif",
} as const;

export interface Line {
  readonly font: keyof typeof FONTS;
  readonly text: string;
  readonly width: number;
}

const WIDEST = { name: 280, detail: 230, model: 230, role: 330 };
const LONGEST_LINE = 80;
const ruler = document.createElement("canvas").getContext("2d");
const measured = new Map<string, Line>();

/** One line, cut short if need be. The panel has the whole text. */
export function lineOf(font: Line["font"], whole: string): Line {
  const known = measured.get(`${font} ${whole}`);
  if (known) return known;
  if (ruler) ruler.font = FONTS[font];
  const widthOf = (text: string): number => Math.ceil(ruler?.measureText(text).width ?? text.length * 7);
  const letters = [...whole.replace(/[\s\p{Cc}]+/gu, " ").trim()];
  let [count, text] = [Math.min(letters.length, LONGEST_LINE), letters.join("")];
  while (text.length > LONGEST_LINE || widthOf(text) > WIDEST[font]) text = `${letters.slice(0, --count).join("")}…`;
  const line = { font, text, width: widthOf(text) };
  measured.set(`${font} ${whole}`, line);
  return line;
}

export interface Words {
  readonly lines: readonly Line[];
  /** Stands above the step. */
  readonly role: Line | undefined;
}

function detailOf(step: Step): string | undefined {
  const { node, children } = step;
  if (node.look === "input" || node.look === "output") return node.output;
  if (node.output === undefined) return undefined;
  const gives = `→ ${node.look === "binding" ? `${node.result}: ` : ""}${node.output}`;
  if (node.repeated) return `${gives} · as before`;
  const held = within(step).filter(({ node: { output } }) => output !== undefined).length - 1;
  return children.length > 0 ? `${gives} · ${countOf(held, "step")}` : gives;
}

/** What a card says, or an open controller's heading. */
export function wordsOf(step: Step, isOpen: boolean): Words {
  const { node, pipe } = step;
  const detail = isOpen ? pipe?.test : detailOf(step);
  const models = pipe?.models.map(({ name }) => lineOf("model", name)) ?? [];
  return {
    lines: [lineOf("name", node.label), ...(detail ? [lineOf("detail", detail)] : []), ...models],
    role: node.role === undefined ? undefined : lineOf("role", node.role),
  };
}
