import type { Content } from "../concepts/data.js";
import type { ImageTokens } from "../template/types.js";

/** Numbers the files that one pipe's prompts attach. */
export class Tokens implements ImageTokens {
  readonly byPath = new Map<string, string>();
  private readonly counts = { Image: 0, Document: 0 };
  private readonly given = new Map<Content, string>();

  /** `areShared`: made-up files that stand for different ones may be one object. */
  constructor(private readonly areShared: boolean) {}

  of(file: Content): string {
    const kind = file.concept.native === "Document" ? "Document" : "Image";
    const token = (!this.areShared && this.given.get(file)) || `[${kind} ${++this.counts[kind]}]`;
    this.given.set(file, token);
    return token;
  }
}
