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
    const args = { ...defaults } as Record<Name, Value | undefined>;
    for (const [index, name] of names.entries()) {
      if (index < positional.length && named.has(name)) fail(`the filter is given its argument '${name}' twice`);
      if (index < positional.length) args[name] = positional[index];
      else if (named.has(name)) args[name] = named.get(name);
      if (args[name] === undefined) fail(`the filter needs its argument '${name}'`);
    }
    return apply(value, args as Record<Name, Value>, context);
  };
}
