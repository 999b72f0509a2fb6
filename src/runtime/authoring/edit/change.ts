export const OPS = ["set", "remove", "insert", "replace", "rename", "move", "format"] as const;

/** One change that `edit` is asked for. Which keys it needs hangs on its `op`. */
export interface Change {
  readonly op: (typeof OPS)[number];
  readonly target?: string | undefined;
  readonly file?: string | undefined;
  readonly value?: unknown;
  readonly to?: string | undefined;
  readonly old?: string | undefined;
  readonly new?: string | undefined;
}
