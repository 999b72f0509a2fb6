import type { SourceFile } from "../../text/source.js";
import type { Fix } from "./fix.js";

/** Lets through only edits that do not touch what another fix of the round has edited. */
export class Claims {
  private readonly files = new Map<SourceFile, { whole: Set<string>; inside: Set<string>; ranges: Set<string> }>();

  private readonly names = new Set<string>();

  grant({ edits, takesName }: Fix): boolean {
    if (takesName !== undefined && this.names.has(takesName)) return false;
    const keyed = edits.map((edit) => {
      const claims = this.files.get(edit.file) ?? {
        whole: new Set<string>(),
        inside: new Set<string>(),
        ranges: new Set<string>(),
      };
      this.files.set(edit.file, claims);
      const own = edit.path.join("\0");
      const above = edit.path.map((_, length) => edit.path.slice(0, length).join("\0"));
      const ends = "span" in edit ? [edit.span.start, edit.span.end].map((at) => `${own}\0${at}`) : undefined;
      // A new key leaves the values below it as they are.
      const marks = edit.op === "rename" ? [`${own}\0key`] : ends;
      return { claims, own, above, marks };
    });
    const isFree = keyed.every(({ claims, own, above, marks }) => {
      if ([...above, own].some((key) => claims.whole.has(key))) return false;
      return marks ? !marks.some((mark) => claims.ranges.has(mark)) : !claims.inside.has(own);
    });
    for (const { claims, own, above, marks } of isFree ? keyed : []) {
      for (const key of [...above, own]) claims.inside.add(key);
      for (const mark of marks ?? []) claims.ranges.add(mark);
      if (!marks) claims.whole.add(own);
    }
    if (isFree && takesName !== undefined) this.names.add(takesName);
    return isFree;
  }
}
