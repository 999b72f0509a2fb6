// A program written against the types of 5cb6bdb. It is only compiled, and must compile as it is.
import {
  type Arguments,
  call,
  type FailureResult,
  type Item,
  type Location,
  type Observer,
  type PipeEvent,
  pkg,
  type Result,
  run,
  type Settings,
  type Success,
  type ToolName,
  validate,
} from "../../../src/index.js";

const lines: string[] = [];
const tell = ({ run_id, dry_run, pipe_ref, pipe_path }: PipeEvent) =>
  lines.push(`${run_id} ${dry_run} ${pipe_ref} ${pipe_path.join()}`);
const observer: Observer = {
  before: tell,
  success: ({ output }) => lines.push(`${output?.concept} ${output?.content}`),
  failure: ({ error }) => lines.push(`${error.code} ${error.message}`),
};
const settings: Settings = {
  base: ".",
  roots: ["."],
  readOnly: true,
  legacy: false,
  runner: "pipelex",
  observers: [observer],
  env: { HOME: "." },
  signal: AbortSignal.timeout(1000),
  progress: (message: string) => void lines.push(message),
};

const where = ({ file, line, column }: Location): string => `${file}:${line}:${column}`;
const show = ({ code, error_type, message, hint, location, fix }: Item): string =>
  `${where(location)} ${code} ${error_type} ${message} ${hint} ${fix?.safe}`;
const explain = (failure: FailureResult): string =>
  `${failure.error_type} ${failure.error_domain} ${failure.retryable} ${failure.validation_errors?.map(show)}`;
const warningsOf = (verdict: Success<"validate">): string[] => verdict.warnings.map(show);

const args: Arguments<"validate"> = { path: ".", library_dirs: ["lib"] };
const verdict: Result<"validate"> = await validate(args, settings);
lines.push(...(verdict.success ? warningsOf(verdict) : [explain(verdict)]));

const ran = await run({ content: "", inputs: { guest: "Ada" }, mock_outputs: { greet: "Hi" } });
if (ran.success) lines.push(`${ran.output?.concept} ${ran.trace?.map(({ pipe_ref }) => pipe_ref)}`);
await pkg({ action: "lock" });

const name = "models" satisfies ToolName;
await call(name, {}, settings);
