import { styleText } from "node:util";
import { isTerminal } from "../format.js";

const PAINTS = ["bold", "dim", "red", "green", "yellow", "cyan"] as const;

export type Paint = (text: string) => string;
/** `width`: the columns of the terminal. Nothing is wrapped for a pipe. */
export type Style = Readonly<Record<(typeof PAINTS)[number], Paint>> & { readonly width: number };

export function styleOf(stream: "stdout" | "stderr"): Style {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const onTerminal = isTerminal(stream === "stdout" ? 1 : 2);
  const isWanted = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : onTerminal && TERM !== "dumb";
  const paintOf = (name: (typeof PAINTS)[number]): Paint =>
    isWanted && !NO_COLOR ? (text) => text && styleText(name, text, { validateStream: false }) : (text) => text;
  const paints = Object.fromEntries(PAINTS.map((name) => [name, paintOf(name)])) as Omit<Style, "width">;
  return { ...paints, width: (onTerminal && process[stream].columns) || Number.POSITIVE_INFINITY };
}
