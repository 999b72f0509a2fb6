import type { Place } from "../../text/place.js";
import type { Span } from "../../text/source.js";

export type UseKind =
  | "declaration"
  | "main_pipe"
  | "export"
  | "call"
  | "input"
  | "output"
  | "refines"
  | "field"
  | "result"
  | "batch"
  | "binding"
  | "template"
  | "construct"
  | "question"
  | "inputs_file"
  | "test";

/** One place that has a name: a key, or a span of a key or of a string. */
export interface Use {
  readonly kind: UseKind;
  readonly place: Place;
  /** In a JSON file, the string that holds it: where it is written, and what it says. */
  readonly json?: (Span & { readonly text: string }) | undefined;
  /** Whether a name would mean something else here, as one that a template sets itself does. */
  readonly isTaken?: ((name: string) => boolean) | undefined;
}

/** Where names must differ: the values of a pipe, or the fields of a concept. */
export interface Home {
  readonly holds: "values" | "fields";
  /** As it stands in a sentence: `pipe 'draft'`. */
  readonly owner: string;
  readonly declared: Pick<ReadonlySet<string>, "has">;
  /** No bundle of the method declares its names: they are a native's, a Python class's or a dependency's. */
  readonly isForeign: boolean;
}

/** The name of a value in one pipe, or of a field. Those that meet by name are linked, and can only change together. */
export class Name {
  readonly uses: Use[] = [];
  private group: Name[] = [this];

  constructor(
    readonly text: string,
    readonly home: Home,
  ) {}

  /** This one too. */
  get linked(): readonly Name[] {
    return this.group;
  }

  link(other: Name): void {
    if (this.group === other.group) return;
    const [smaller, larger] =
      this.group.length < other.group.length ? [this.group, other.group] : [other.group, this.group];
    for (const name of smaller) {
      name.group = larger;
      larger.push(name);
    }
  }
}

export const spanIn = ({ file, path, onKey }: Place, start: number, text: string): Place => ({
  file,
  path,
  onKey,
  span: { start, end: start + text.length },
});

/** Each segment of a dotted path with its place, given where the path starts in its string. */
export function segmentsOf(path: string, place: Place, offset = 0): [segment: string, place: Place][] {
  let start = offset;
  return path.split(".").map((segment) => {
    const at = spanIn(place, start, segment);
    start += segment.length + 1;
    return [segment, at];
  });
}
