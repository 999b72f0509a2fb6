import { styleText } from "node:util";
import { isTerminal } from "../format.js";

const PAINTS = ["bold", "dim", "red", "green", "yellow", "cyan"] as const;

export type Paint = (text: string) => string;
/** `width`: the columns of the terminal. Nothing is wrapped for a pipe. */
export type Style = Readonly<Record<(typeof PAINTS)[number], Paint>> & { readonly width: number };

const paintsBy = (paintOf: (name: (typeof PAINTS)[number]) => Paint): Omit<Style, "width"> =>
  Object.fromEntries(PAINTS.map((name) => [name, paintOf(name)])) as Omit<Style, "width">;

/** For text that goes into a file. */
export const PLAIN: Style = { ...paintsBy(() => (text) => text), width: Number.POSITIVE_INFINITY };

export function styleOf(stream: "stdout" | "stderr"): Style {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const onTerminal = isTerminal(stream === "stdout" ? 1 : 2);
  const isWanted = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : onTerminal && TERM !== "dumb";
  const paintOf = (name: (typeof PAINTS)[number]): Paint =>
    isWanted && !NO_COLOR ? (text) => text && styleText(name, text, { validateStream: false }) : (text) => text;
  return { ...paintsBy(paintOf), width: (onTerminal && process[stream].columns) || Number.POSITIVE_INFINITY };
}
