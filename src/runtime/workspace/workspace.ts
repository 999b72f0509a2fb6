import type { MethodSources } from "../documents/sources.js";
import type { SourceFile } from "../text/source.js";

export interface MethodRequest {
  readonly path?: string | undefined;
  readonly content?: string | undefined;
  readonly files?: Readonly<Record<string, string>> | undefined;
  readonly library_dirs?: readonly string[] | undefined;
}

export interface FileWrite {
  readonly path: string;
  /** Null removes the file. */
  readonly content: string | Uint8Array | null;
  /** `false`: the file must not exist. A file: it must still be as it was read. `true`: anything goes. */
  readonly replaces: boolean | SourceFile;
}

export interface WorkspaceOptions {
  /** Relative paths start here. */
  readonly base: string;
  /** Undefined lets any path through, as for a command. */
  readonly roots: readonly string[] | undefined;
  readonly readOnly: boolean;
  readonly env: NodeJS.ProcessEnv;
  /** Throws if the call has been cancelled. It is asked before a write, and while a write waits for its turn. */
  readonly checkCancelled?: (() => void) | undefined;
}

/**
 * Every read and write of the disk. All of it is synchronous, and a write takes its folders' locks, so that no other
 * call comes between the check of a file and its replacement. A refusal is thrown as a `Failure`.
 */
export interface Workspace extends WorkspaceOptions {
  readonly home: string;
  /** The absolute path, links resolved, which need not exist. Refuses one outside the roots. */
  resolve(path: string): string;
  kindOf(path: string): "file" | "folder" | undefined;
  readText(path: string): SourceFile;
  /** At most `most` bytes from the start of a file. */
  readBytes(path: string, most?: number): Uint8Array;
  /** Makes folders as needed. All files change or none does. */
  write(files: readonly FileWrite[]): void;
  loadMethod(request: MethodRequest): MethodSources;
}
