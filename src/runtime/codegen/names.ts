export const pascalCase = (words: string): string =>
  words
    .split(/[^\p{L}\p{N}]+/u)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");

/** Gives each declaration a name of its own. */
export class Names {
  private readonly taken = new Set<string>();

  /** The first of the wishes that is free, or else the last with a number. */
  take(...wishes: string[]): string {
    let name = wishes.find((wish) => !this.taken.has(wish));
    for (let count = 2; name === undefined; count++)
      if (!this.taken.has(`${wishes.at(-1)}${count}`)) name = `${wishes.at(-1)}${count}`;
    this.taken.add(name);
    return name;
  }
}

/** Of several things with one code, only that of the main domain keeps it. The others get their domain before it. */
export function wishesOf<Thing extends { readonly ref: string; readonly domain: string; readonly code: string }>(
  things: readonly Thing[],
  mainDomain: string | undefined,
): (thing: Thing) => string[] {
  const counts = new Map<string, number>();
  for (const { code } of things) counts.set(code, (counts.get(code) ?? 0) + 1);
  return ({ ref, domain, code }) => {
    const keepsCode = counts.get(code) === 1 || ref === `${mainDomain}.${code}`;
    return [...(keepsCode ? [pascalCase(code)] : []), pascalCase(domain) + pascalCase(code)];
  };
}
