import { type Presence, writeSlot } from "../../schemas/names.js";
import type { Concept, Flow, ValueType } from "./concept.js";

/** The shortest way to name a concept from a domain. */
export function writeConcept({ ref, code }: Concept, domain: string): string {
  return ref === `native.${code}` || ref === `${domain}.${code}` ? code : ref;
}

export function writeFlow(flow: Flow & { readonly presence?: Presence }, domain: string): string {
  const presence = flow.presence === "optional" ? "optional" : "plain";
  return writeSlot({ concept: writeConcept(flow.concept, domain), multiplicity: flow.multiplicity, presence });
}

export function writeType(type: ValueType): string {
  if (type.kind === "concept") return type.concept.ref;
  if (type.kind === "list") return `list of ${writeType(type.item)}`;
  if (type.kind === "dict") return `dict of ${writeType(type.value)}`;
  return type.kind === "choices"
    ? `one of ${type.choices.map((choice) => JSON.stringify(choice)).join(", ")}`
    : type.kind;
}

/**
 * The class that the runtime takes for a concept's values.
 * @quirk structure-class-name: A function's class is taken for a concept's only if it is named `domain__Code`.
 */
export function classNameOf({ className, domain, code }: Concept): string {
  return className ?? (domain === "native" ? `${code}Content` : `${domain.replaceAll(".", "·")}__${code}`);
}
