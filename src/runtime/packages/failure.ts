import type { ErrorDomain } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";

export function packageFailure(
  errorType: string,
  message: string,
  hint: string,
  details: object = {},
  domain: ErrorDomain = "input",
): Failure {
  return new Failure({
    errorType,
    domain,
    message,
    hint,
    retryable: domain === "runtime",
    details: { code: "method.package_invalid", ...details },
  });
}
