import { createHash } from "node:crypto";

/** A stream of choices that hangs on its key alone, so that any one case can be made again without the others. */
export class Random {
  private draws = 0;

  constructor(private readonly key: string) {}

  private fraction(): number {
    return (
      createHash("sha256")
        .update(`${this.key}/${this.draws++}`)
        .digest()
        .readUInt32BE() /
      2 ** 32
    );
  }

  chance(share: number): boolean {
    return this.fraction() < share;
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    if (items.length === 0) throw new RangeError("There is nothing to pick from.");
    return items[this.between(0, items.length - 1)] as Item;
  }

  pickIfAny<Item>(items: readonly Item[]): Item | undefined {
    return items.length > 0 ? this.pick(items) : undefined;
  }

  weighted<Item>(options: readonly (readonly [weight: number, item: Item])[]): Item {
    return this.pick(options.flatMap(([weight, item]) => Array<Item>(weight).fill(item)));
  }

  /** A table that has each of the given keys at the given rate, with one of that key's values. */
  someOf<Value>(share: number, options: Readonly<Record<string, readonly Value[]>>): Record<string, Value> {
    const kept = Object.entries(options).filter(() => this.chance(share));
    return Object.fromEntries(kept.map(([key, values]) => [key, this.pick(values)]));
  }

  times<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }
}
