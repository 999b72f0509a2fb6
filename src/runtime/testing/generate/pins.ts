import type { TomlTable, TomlValue } from "../../../schemas/toml.js";
import { isStuff } from "../../dry-run/run.js";
import type { Library, Pipe } from "../../library/model.js";
import { stepsOf } from "../../library/steps.js";
import { OUTPUT_FILENAME } from "../../library/templates.js";
import type { SourceFile } from "../../text/source.js";
import { readAssertion, untruthOf } from "../assertions.js";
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

/** What `steps` does not show of a controller: its bindings, and the counts that it asks for. */
function assertionsOf(pipe: Pipe, { memory }: Performance): string[] {
  const sources = stepsOf(pipe).flatMap(({ from, result, nb_output: count, multiple_output: many }) => {
    const held = memory.get(result ?? "");
    if (!isStuff(held) || result === "output") return [];
    if (Array.isArray(held.content) && (count || many)) return [`${result} | length == ${held.content.length}`];
    return from === undefined ? [] : [`${result} is defined`];
  });
  return sources.filter((source) => {
    const assertion = readAssertion(source);
    return typeof assertion !== "string" && !untruthOf(assertion, memory, new Set());
  });
}

/** Writes what cases expect. Each model and each prompt is pinned once in a suite, by the first case that shows it. */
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
    // After a failure no result is left to assert on, so a later case may still pin a controller's.
    for (const pipe of fresh) if (!run.failure || !pipe.wiring) this.pinned.add(pipe);
    const operators = fresh.filter(({ wiring }) => !wiring);
    const assertions = [...new Set(fresh.flatMap((pipe) => assertionsOf(pipe, run)))];
    return {
      steps: run.steps.map(name),
      model_calls: BigInt(run.modelCalls),
      error: run.failure?.diagnostic.kind.code,
      assert: assertions.length > 0 ? assertions : undefined,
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
