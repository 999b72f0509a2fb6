import { dirname } from "node:path";
import { isTable } from "../../schemas/toml.js";
import type { Flow, Slot } from "../concepts/concept.js";
import { type DataPath, Misfit, writePath } from "../concepts/conform.js";
import { type Stuff, toData } from "../concepts/data.js";
import { writeFlow } from "../concepts/writing.js";
import { placeholderInput } from "../diagnostics/catalogue/inputs.js";
import { type Diagnostic, isError, type Report } from "../diagnostics/diagnostic.js";
import { Failure, limitFailure } from "../diagnostics/failure.js";
import { itemOf } from "../diagnostics/report.js";
import { checkEncoding, isTooDeep, parseToml } from "../documents/parse-toml.js";
import { MOCK_INPUT_ITEMS } from "../dry-run/rehearsal.js";
import type { Held } from "../dry-run/run.js";
import { mocksOf } from "../dry-run/steering.js";
import type { Library, Pipe } from "../library/model.js";
import { LIMITS } from "../limits.js";
import type { SourceFile } from "../text/source.js";
import { nearestNames } from "../text/suggest.js";
import { listNames } from "../text/wording.js";
import { positionAt } from "../toml/locate.js";
import type { Workspace } from "../workspace/workspace.js";
import { withFiles } from "./files.js";
import { placeholderIn } from "./placeholders.js";
import { InputMisfit, readValue } from "./read-value.js";
import { readTableInput } from "./table-input.js";
import { tablesIn } from "./tables/reference.js";
import { isPlaceholder } from "./template.js";

const MOST_FAULTS = 20;
const ABSENT: Held = { absent: "not_provided" };

/** Values as a caller gave them, and the folder that their relative paths start from. */
export interface Given {
  readonly values: Readonly<Record<string, unknown>>;
  readonly base: string;
}

export interface InputsContext {
  readonly library: Library;
  readonly workspace: Workspace;
  /** Is told of placeholders, and of how a spreadsheet was read. */
  readonly warn?: Report;
  /** A live run would spend money on placeholders, so they are refused. */
  readonly isLive?: boolean;
  /** How many items a made-up list has. */
  readonly mockItems?: number | undefined;
}

function fileFailure(errorType: string, message: string, hint: string, location: object): Failure {
  return new Failure({ errorType, domain: "input", message, hint, details: { location } });
}

export function parseJsonFile(file: SourceFile): unknown {
  try {
    return JSON.parse(file.text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const offset = Number(/position (\d+)/.exec(message)?.[1] ?? (message.includes("end of") ? file.text.length : 0));
    const isFenced = file.text.trimStart().startsWith("```");
    const isCurly = /[“”]/.test(message.slice(0, 20) + (file.text[offset] ?? ""));
    const cause = isFenced ? "it is wrapped in a Markdown fence (```)" : isCurly ? "it has curly quotes" : undefined;
    const hint = cause
      ? "Write plain JSON with straight quotes. In a method's folder, fix with unsafe does so."
      : "Keys and strings take straight double quotes, and no comma comes last.";
    throw fileFailure(
      "JSONDecodeError",
      `${file.name} is not valid JSON: ${cause ?? message.replace(/\s+/g, " ")}.`,
      hint,
      {
        file: file.name,
        ...positionAt(file, offset),
      },
    );
  }
}

/** Reads an inputs file, JSON or TOML by its name. `warn` is told of an odd encoding. */
export function readInputsFile(file: SourceFile, fallbackBase: string, warn: (diagnostic: Diagnostic) => void): Given {
  const isToml = /\.toml$/i.test(file.name);
  const report = (diagnostic: Diagnostic): void => {
    const { message, hint, location } = itemOf(diagnostic);
    if (isError(diagnostic))
      throw fileFailure(isToml ? "TOMLDecodeError" : "JSONDecodeError", `${file.name}: ${message}`, hint, location);
    warn(diagnostic);
  };
  const values = isToml ? parseToml(file, report) : checkEncoding(file, report) && parseJsonFile(file);
  if (isTable(values)) return { values, base: file.path ? dirname(file.path) : fallbackBase };
  const location = { file: file.name, line: 1, column: 1 };
  throw fileFailure(
    "JSONDecodeError",
    `${file.name} does not hold an object.`,
    "It must map each input's name to its value.",
    location,
  );
}

interface Fault {
  readonly code: string;
  readonly path: string;
  readonly message: string;
}

/** Collects the faults of several values, to report them all at once. */
export class ValueReader {
  private readonly faults: Fault[] = [];

  constructor(
    private readonly noun: string,
    private readonly base: string,
    private readonly context: InputsContext,
  ) {}

  refuse(code: string, path: DataPath, problem: string): void {
    const written = writePath(path).slice(0, 200);
    this.faults.push({ code, path: written, message: `${this.noun} '${written}' ${problem}.` });
  }

  read(name: string, value: unknown, wanted: Flow, domain: string): Stuff | undefined {
    if (isTooDeep(value, 0)) throw limitFailure(`${this.noun} '${name}'`, `${LIMITS.nesting} levels of nesting`);
    try {
      const stuff = readValue(toData(value), wanted, this.context.library, domain, [name]);
      return { ...stuff, content: withFiles(stuff.content, this.base, this.context.workspace, [name]) };
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      this.refuse(error instanceof InputMisfit ? error.code : "input.invalid", error.path, error.problem);
      return undefined;
    }
  }

  /** An input may also be given as spreadsheets. */
  async readInput(name: string, value: unknown, slot: Slot, domain: string): Promise<Stuff | undefined> {
    const { workspace, warn = () => {}, isLive } = this.context;
    const refuse = (code: string, problem: string): void => this.refuse(code, [name], problem);
    const tables = tablesIn(value, slot);
    const stuff = tables
      ? await readTableInput(name, tables, slot, { base: this.base, workspace, warn, refuse })
      : this.read(name, value, slot, domain);
    if (!stuff) return undefined;
    const text = placeholderIn(stuff.content);
    const mocked = isTable(value) && isPlaceholder(value.content, slot);
    if (text !== undefined && isLive) refuse("input.invalid", `still holds the placeholder '${text.slice(0, 200)}'`);
    else if (text !== undefined || mocked) warn(placeholderInput.at(slot.place, { name, text }));
    return { ...stuff, mocked };
  }

  finish(hint: string): void {
    const [first, ...others] = this.faults;
    if (!first) return;
    const message = first.message + (others.length > 0 ? ` And ${others.length} more: see input_errors.` : "");
    const details = { code: first.code, path: first.path, input_errors: this.faults.slice(0, MOST_FAULTS) };
    throw new Failure({ errorType: "PipeInputError", domain: "input", message, hint, details });
  }
}

/** A pipe's starting memory. With `mocks`, what was not given is made up. */
export async function readInputs(
  pipe: Pipe,
  { values, base }: Given,
  context: InputsContext,
  mocks: boolean,
): Promise<Map<string, Held>> {
  const reader = new ValueReader("Input", base, context);
  for (const name of Object.keys(values)) {
    if (pipe.inputs.has(name)) continue;
    const near = nearestNames(name, pipe.inputs.keys());
    reader.refuse(
      "input.unexpected",
      [name],
      `is not an input of '${pipe.code}'${near.length > 0 ? ` (is it ${listNames(near, "or")}?)` : ""}`,
    );
  }
  const memory = new Map<string, Held>();
  const maker = mocksOf(context.mockItems);
  for (const [name, slot] of pipe.inputs) {
    if (!Object.hasOwn(values, name)) continue;
    // With mocks, an input that is left out is made up, so only null can say that there is none.
    const isAbsent = mocks && values[name] === null && slot.presence === "optional";
    const held = isAbsent ? ABSENT : await reader.readInput(name, values[name], slot, pipe.domain);
    if (held) memory.set(name, held);
  }
  for (const [name, slot] of pipe.inputs) {
    if (Object.hasOwn(values, name)) continue;
    if (mocks) memory.set(name, maker.stuff(slot, MOCK_INPUT_ITEMS));
    else if (slot.presence === "optional") memory.set(name, ABSENT);
    else reader.refuse("input.missing", [name], `is missing: '${pipe.code}' needs a ${writeFlow(slot, pipe.domain)}`);
  }
  reader.finish(
    context.isLive
      ? "Give each input its real value. Call inputs for the schema, or with assign to fill an input from a file."
      : "Call inputs for a template and its schema. In a dry run, mock_inputs makes up what is not given.",
  );
  return memory;
}
