import type { TomlTable, TomlValue } from "../../../schemas/toml.js";
import type { Library, Pipe } from "../../library/model.js";
import { OUTPUT_FILENAME } from "../../library/templates.js";
import type { SourceFile } from "../../text/source.js";
import { asToml } from "../cases.js";
import { wiringOf } from "../expect-wiring.js";
import { DEFAULT_MODEL, modelKeysOf } from "../expectations.js";
import { nameOf } from "../names.js";
import type { Performance } from "../perform.js";

const tableOf = (entries: readonly (readonly [string, TomlValue])[]): TomlTable | undefined =>
  entries.length > 0 ? Object.fromEntries(entries) : undefined;

/** A name alone would let a new temperature, or a second model, pass unseen. */
function modelOf(pipe: Pipe): TomlValue {
  const keys = modelKeysOf(pipe);
  return Object.keys(keys).length === 0 ? DEFAULT_MODEL : keys;
}

/** Writes what cases expect. Each wiring, model and prompt is pinned once in a suite, by the first case that shows it. */
export class Pins {
  private readonly pinned = new Set<Pipe>();
  private readonly domainPrompts = new Set<SourceFile>();

  constructor(
    private readonly library: Library,
    private readonly own: ReadonlySet<Pipe>,
  ) {}

  /** The keys that are undefined are not written. */
  of(run: Performance): Record<string, TomlValue | undefined> {
    const name = (pipe: Pipe): string => nameOf(pipe, this.library);
    const fresh = [...run.visits.keys()].filter((pipe) => this.own.has(pipe) && !this.pinned.has(pipe));
    for (const pipe of fresh) this.pinned.add(pipe);
    const operators = fresh.filter(({ wiring }) => !wiring);
    const wirings = fresh.map((pipe) => [name(pipe), wiringOf(pipe, this.library)] as const);
    return {
      steps: run.steps.map(name),
      model_calls: BigInt(run.modelCalls),
      error: run.failure?.diagnostic.kind.code,
      wiring: tableOf(wirings.flatMap(([code, steps]) => (steps.length > 0 ? [[code, asToml(steps)]] : []))),
      models: tableOf(operators.filter(({ traits }) => traits.modelType).map((pipe) => [name(pipe), modelOf(pipe)])),
      prompts: tableOf(
        operators.flatMap((pipe) => {
          const prompts = this.promptsOf(pipe, run);
          return prompts ? [[name(pipe), prompts]] : [];
        }),
      ),
    };
  }

  /** A prompt is pinned as a template, and not with the mocks in it, whose words change with the name of a field. */
  private promptsOf(pipe: Pipe, { visits }: Performance): TomlTable | undefined {
    const isRendered = (key: string): boolean =>
      visits.get(pipe)?.some(({ prompts }) => Object.hasOwn(prompts, key)) ?? false;
    const templates = pipe.templates.filter(({ key, inherited, place: { file } }) => {
      if (key === OUTPUT_FILENAME || !isRendered(key)) return false;
      return !inherited || this.domainPrompts.size < this.domainPrompts.add(file).size;
    });
    return tableOf(templates.map(({ key, template }) => [key, template.source]));
  }
}
