// What mthds, mthds-agent, pipelex and plxt have, and we have under another name or not at all.

const PROFILES =
  "It makes fixtures for the runtime's own tests. To list a profile's models, run 'mthds-mcp models --profile NAME'.";

const COMMAND_ADVICE: ReadonlyMap<string, string> = new Map([
  [
    "build",
    "To write a template of the inputs, run 'mthds-mcp inputs PATH --save', which puts it beside the bundle. To build a method, see 'mthds-mcp guide build'.",
  ],
  [
    "init",
    "mthds-mcp needs no setting up. Run 'pipelex-agent init' to configure the runtime for live runs, or 'mthds-mcp pkg init' to write a METHODS.toml.",
  ],
  [
    "install",
    "mthds-mcp installs packages for a method, and not for an agent. In the method's folder, run 'mthds-mcp pkg add ADDRESS' and then 'mthds-mcp pkg vendor'.",
  ],
  ["plxt", "Run 'mthds-mcp validate PATH', which checks the syntax and the schema too, or 'mthds-mcp fmt PATH'."],
  ["show", "Run 'mthds-mcp show pipes', 'mthds-mcp show pipe CODE' or 'mthds-mcp models'."],
  [
    "setup-temporal-namespace",
    "A Temporal cluster is the runner's: run 'pipelex setup-temporal-namespace' where that is installed, and give mthds-mcp its URL with --runner.",
  ],
  ["preprocess-test-models", PROFILES],
  ["pipelex-dev", PROFILES],
]);

/** Why another program's command is not here, and what to type. */
export const adviceOnCommand = (word: string): string | undefined => COMMAND_ADVICE.get(word);

export const adviceOnFlag = (command: string, flag: string): string | undefined =>
  command === "run" && ["--output-dir", "-o"].includes(flag)
    ? "A run prints its result, and keeps no folder of results. To keep it, add --save-result FILE.json. "
    : undefined;

/** Our words for another program's command, where we have one that does the same. */
export function translated([first, second, ...rest]: readonly string[]): string[] | undefined {
  if (first === "plxt" && second === "fmt") return ["fmt", ...rest];
  if (first === "show" && second === "pipes") return ["methods", "--kind", "pipe", ...rest];
  if (first === "show" && second === "pipe") return ["methods", "--kind", "pipe", "--query", ...rest];
  return undefined;
}
