import { createHash } from "node:crypto";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";

/** What tells a fault from others, with nothing that an edit elsewhere moves: no line, offset or index. */
export function identityOf({ kind, params, place }: Diagnostic): string {
  const keys = place.path.filter((key) => typeof key === "string");
  return [kind.errorType, kind.message(params), ...keys].join("\0");
}

/** Gives each fault the id of its fix. Faults that are alike are told apart by their order. */
export function idsOf(faults: readonly Diagnostic[]): (fault: Diagnostic) => string {
  const counts = new Map<string, number>();
  const names = new Map<Diagnostic, string>();
  for (const fault of faults) {
    const identity = identityOf(fault);
    const earlier = counts.get(identity) ?? 0;
    counts.set(identity, earlier + 1);
    names.set(fault, `${identity}\0${earlier}`);
  }
  // The letter keeps a command line or a host from reading it as a number.
  return (fault) => {
    const digest = createHash("sha256").update(names.get(fault) ?? identityOf(fault));
    return `f${digest.digest("hex").slice(0, 8)}`;
  };
}
