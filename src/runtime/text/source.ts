/** Offsets count UTF-16 units in the template as its author wrote it, before shorthands are expanded. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface SourceFile {
  /** What results call the file: its path in its tree, with forward slashes. */
  readonly name: string;
  /** Decoded, with no byte order mark, and with its line endings as they were. */
  readonly text: string;
  /** Absolute. Undefined for inline text. */
  readonly path?: string;
  /** How the bytes were read, where that was not plain UTF-8. */
  readonly encoding?: "utf-8-bom" | "utf-16le" | "utf-16be" | "windows-1252";
  /** The offset of the first byte that was not UTF-8. */
  readonly firstBadByte?: number;
  /** The file as its author wrote it, where this one was upgraded in memory. Faults are placed there. */
  readonly original?: SourceFile;
  /** Where an offset in this text was in `original`. */
  readonly originalOffset?: (offset: number) => number;
}
