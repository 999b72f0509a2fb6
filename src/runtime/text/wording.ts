const MOST_LISTED = 20;

/** `'a', 'b' and 'c'`, cut short where there are many. */
export function listNames(names: Iterable<string>, conjunction: "and" | "or" = "and"): string {
  const quoted: string[] = [];
  for (const name of names) {
    if (quoted.length === MOST_LISTED) return `${quoted.join(", ")} ${conjunction} more`;
    quoted.push(`'${name}'`);
  }
  const last = quoted.pop() ?? "none";
  return quoted.length === 0 ? last : `${quoted.join(", ")} ${conjunction} ${last}`;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
