import type { MethodTree } from "../documents/sources.js";

/** A reference with its aliases replaced by the address that they lead to, as `github.com/acme/tools::legal.Clause`. */
export function addressedRef(ref: string, tree: MethodTree): string {
  const aliases = ref.split("->");
  const local = aliases.pop() ?? ref;
  let [holder, address]: [MethodTree | undefined, string] = [tree, ""];
  for (const alias of aliases) {
    address = holder?.manifest?.dependencies.get(alias)?.address ?? alias;
    holder = holder?.dependency(alias);
  }
  return address === "" ? local : `${address}::${local}`;
}
