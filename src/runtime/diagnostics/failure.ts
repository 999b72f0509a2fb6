import type { ErrorDomain } from "./diagnostic.js";

export interface FailureFields {
  /** The result's top-level `error_type`, such as `ArgumentError`. */
  readonly errorType: string;
  readonly domain: ErrorDomain;
  readonly message: string;
  readonly hint: string;
  readonly retryable?: boolean;
  /** More fields of the result, such as `code`, `location`, `validation_errors` or `pipe_stack`. */
  readonly details?: Readonly<Record<string, unknown>>;
}

/** Ends a tool call. The dispatcher turns it into the result; any other exception is a bug of ours. */
export class Failure extends Error {
  constructor(readonly fields: FailureFields) {
    super(fields.message);
  }
}

export function argumentFailure(message: string, hint: string, details?: FailureFields["details"]): Failure {
  return new Failure({ errorType: "ArgumentError", domain: "input", message, hint, details });
}

export function limitFailure(what: string, limit: string): Failure {
  return new Failure({
    errorType: "LimitExceededError",
    domain: "input",
    message: `${what} passes the limit of ${limit}.`,
    hint: "Make it smaller, or split it.",
    details: { code: "mthds_mcp.limit_exceeded" },
  });
}
