import compare from "semver/functions/compare.js";
import satisfies from "semver/functions/satisfies.js";

/** The standard's constraints are npm's ranges, joined by commas, with `==` and `!=` as well. */
export function meets(version: string, constraint: string): boolean {
  const parts = constraint.split(",").map((part) => part.trim());
  const range = parts.filter((part) => !part.startsWith("!=")).map((part) => part.replace("==", "="));
  return (
    satisfies(version, range.join(" ")) &&
    !parts.some((part) => part.startsWith("!=") && satisfies(version, part.slice(2)))
  );
}

export const ascending = (versions: Iterable<string>): string[] => [...versions].sort((a, b) => compare(a, b));
