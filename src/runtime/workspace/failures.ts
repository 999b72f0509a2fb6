import { Failure } from "../diagnostics/failure.js";

export function notFound(path: string, base: string): Failure {
  return new Failure({
    errorType: "FileNotFoundError",
    domain: "input",
    message: `There is no file or folder '${path}'.`,
    hint: `Relative paths start at ${base}. Give an absolute path, or the text itself.`,
    details: { path },
  });
}

export function outsideRoots(path: string, roots: readonly string[]): Failure {
  return new Failure({
    errorType: "PathOutsideRootsError",
    domain: "input",
    message: `'${path}' is outside the server's roots.`,
    hint: `Use a path under ${roots.join(" or ")}, or pass the text itself. The operator adds a root with --root.`,
    details: { path },
  });
}

export function fileFailure(errorType: string, path: string, problem: string, hint: string): Failure {
  return new Failure({ errorType, domain: "input", message: `'${path}' ${problem}.`, hint, details: { path } });
}

export function fileChanged(path: string): Failure {
  return new Failure({
    errorType: "FileChangedError",
    domain: "input",
    retryable: true,
    message: `'${path}' has changed since it was read.`,
    hint: "Nothing was written. Call again.",
    details: { path },
  });
}

export function cancelled(): Failure {
  return new Failure({
    errorType: "CancelledError",
    domain: "runtime",
    retryable: true,
    message: "The call was cancelled.",
    hint: "It stopped before it wrote. Call again to start over.",
  });
}

const CALLERS_FAULTS = ["ENOTDIR", "EISDIR", "ENAMETOOLONG", "ELOOP", "EEXIST", "EINVAL", "ERR_INVALID_ARG_VALUE"];
const OPERATORS_FAULTS = ["EACCES", "EPERM", "EROFS"];

/** Runs a disk operation, and turns the system's refusal into a failure that names the path. */
export function onDisk<Result>(path: string, verb: "read" | "written", operate: () => Result): Result {
  try {
    return operate();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (error instanceof Failure || typeof code !== "string") throw error;
    throw new Failure({
      errorType: "FileSystemError",
      domain: CALLERS_FAULTS.includes(code) ? "input" : OPERATORS_FAULTS.includes(code) ? "config" : "runtime",
      message: `'${path}' cannot be ${verb}: ${message.split(",", 1)}.`,
      hint: "Check the path, its permissions and the free space. No file was changed.",
      details: { path },
    });
  }
}

export function readOnlyFailure(): Failure {
  return new Failure({
    errorType: "ReadOnlyError",
    domain: "config",
    message: "The server was started with --read-only, and writes nothing.",
    hint: "Ask for the text instead: leave out output, save and graph, or pass preview.",
  });
}
