/** How a tool is typed as a command, beyond one flag for each of its arguments. */
export interface CommandForm {
  /** Other names of the command. */
  readonly names?: readonly string[];
  /** The arguments that bare words fill, in order; a list takes all that are left. The default is `path`. */
  readonly words?: readonly string[];
  /** More spellings of an argument's flag. */
  readonly aliases?: Readonly<Record<string, readonly string[]>>;
  /** For what `words` cannot say: turns the bare words and the flags into the tool's arguments. */
  arrange?(words: readonly string[], args: Record<string, unknown>): Record<string, unknown>;
}

/** By tool. `package: { names: ["pkg"], words: ["action", "path"], aliases: { path: ["-C"] } }` gives `pkg init -C DIR`. */
export const FORMS: Readonly<Record<string, CommandForm>> = {
  concept: { words: ["spec"] },
  pipe: { words: ["spec"] },
  models: { aliases: { type: ["-t"], backend: ["-b"] } },
};

/** Spellings that hold for every tool with the argument. */
export const COMMON_ALIASES: Readonly<Record<string, readonly string[]>> = {
  library_dirs: ["-L", "--library-dir"],
  output: ["-o"],
};
