import { Content, type Contents, type Data, type Stuff } from "../concepts/data.js";
import type { Held } from "../dry-run/run.js";
import { Length, questionOf, type Setting, type Source, type Variable } from "./variables.js";

/** How one source differs from its mock. */
export type Settings = ReadonlyMap<Variable, Setting>;

/** Fields that tell of each read. */
class WatchedFields extends Map<string, Data> {
  onRead: (name: string) => void = () => {};

  override get(name: string): Data | undefined {
    this.onRead(name);
    return super.get(name);
  }
}

/** Makes a source's value from its mock, with some parts set otherwise. Each read of a part is told to `onRead`. */
export class AnswerMaker {
  /** Mocks share their parts, so a small one can be huge written out. Past this, the rest is left as it is. */
  private partsLeft = 500;

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
    private readonly onRead: (variable: Variable) => void,
  ) {}

  held(mock: Stuff): Held {
    const setting = this.settings.get(this.source.variable([]));
    if (setting === null) return { absent: "not_provided" };
    return { concept: mock.concept, content: this.value(mock.content, [], setting) as Contents };
  }

  private value(mock: Data, path: readonly string[], setting: Setting | undefined): Data {
    if (setting === null) return null;
    if (Array.isArray(mock)) {
      const [first] = mock;
      const count = setting instanceof Length ? setting.items : mock.length;
      if (first === undefined || count === 0) return [];
      return Array<Data>(count).fill(this.value(first, path, setting instanceof Length ? undefined : setting));
    }
    if (setting !== undefined && !(setting instanceof Length)) return setting;
    return mock instanceof Content ? this.content(mock, path) : mock;
  }

  private content(mock: Content, path: readonly string[]): Content {
    const { concept } = mock;
    if (--this.partsLeft < 0) return mock;
    const variableOf = (name: string): Variable =>
      this.source.variable([...path, name], concept.fields.get(name), concept);
    const fields = new WatchedFields();
    for (const [name, held] of mock.fields) {
      const isInner = typeof held === "object" && held !== null;
      const setting = this.settings.size > 0 ? this.settings.get(variableOf(name)) : undefined;
      fields.set(name, isInner || setting !== undefined ? this.value(held, [...path, name], setting) : held);
    }
    // A rating's label goes with its level.
    const isRating = concept.native === "Rating";
    const level = isRating ? questionOf(variableOf("level"))?.levels?.[Number(fields.get("level"))] : undefined;
    if (typeof level === "object") fields.set("label", level.label ?? null);
    fields.onRead = (name) => {
      if (fields.has(name)) this.onRead(variableOf(level !== undefined && name === "label" ? "level" : name));
    };
    const content = new Content(concept, fields);
    if (this.settings.size === 0) content.shown = mock.shown;
    return content;
  }
}
