import { fail } from "../fault.js";
import type { RenderOptions } from "../types.js";
import type { Named, Value } from "../value.js";

export interface FilterContext extends Pick<RenderOptions, "tagStyle" | "textFormat" | "images"> {
  readonly filters: ReadonlyMap<string, Filter>;
}

export type Filter = (value: Value, positional: readonly Value[], named: Named, context: FilterContext) => Value;

/** A filter with Python's calling convention. `defaults` lists its parameters in order; undefined marks a required one. */
export function filter<Name extends string>(
  defaults: Readonly<Record<Name, Value | undefined>>,
  apply: (value: Value, args: Record<Name, Value>, context: FilterContext) => Value,
): Filter {
  const names = Object.keys(defaults) as Name[];
  return (value, positional, named, context) => {
    if (positional.length > names.length) fail(`the filter takes at most ${names.length} arguments`);
    for (const name of named.keys()) if (!Object.hasOwn(defaults, name)) fail(`the filter has no argument '${name}'`);
    const twice = names.slice(0, positional.length).find((name) => named.has(name));
    if (twice) fail(`the filter is given its argument '${twice}' twice`);
    const args = names.map((name, index) => {
      const given = [positional[index], named.get(name), defaults[name]].find((one) => one !== undefined);
      return [name, given === undefined ? fail(`the filter needs its argument '${name}'`) : given];
    });
    return apply(value, Object.fromEntries(args), context);
  };
}
