import type { Random } from "../random.js";
import type { Body, Concept, Flow, Marker, Pipe, Table, Toml } from "./model.js";

const WORDS = {
  concept: "Voyage Cargo Berth Crew Permit Route Tariff Vessel Notice Survey Ledger Buoy".split(" "),
  value: "log brief memo chart tide load claim offer draft entry signal query".split(" "),
  field: "title weight port rank due owner parts state remark size origin grade".split(" "),
  verb: "plan check make sort weigh rate send load mark trace".split(" "),
};

export interface Declaration {
  readonly domain: string;
  readonly section: "concept" | "pipe";
  readonly code: string;
  readonly toml: Toml;
}

/** A method in the making: its declarations, its other files, and the names that are taken. */
export class Draft {
  readonly domains: readonly [home: string, ...others: string[]];
  readonly concepts: Concept[] = [];
  readonly pipes: Pipe[] = [];
  readonly declarations: Declaration[] = [];
  readonly files = new Map<string, string>();
  private readonly taken = new Set<string>();

  constructor(readonly random: Random) {
    const home = random.pick(["harbour", "harbour", "coast.harbour", "harbour_2"]);
    this.domains = random.chance(0.2) ? [home, random.pick(["customs", "coast.customs", `${home}.dock`])] : [home];
  }

  name(kind: keyof typeof WORDS): string {
    const word = this.random.pick(WORDS[kind]);
    let name = word;
    for (let suffix = 2; this.taken.has(name); suffix++) name = `${word}${suffix}`;
    this.taken.add(name);
    return name;
  }

  /** A reference as a bundle of the given domain may write it. */
  refer(target: { domain: string; code: string }, from: string): string {
    const mayBeBare = target.domain === from || target.domain === "native";
    return mayBeBare && this.random.chance(0.92) ? target.code : `${target.domain}.${target.code}`;
  }

  addConcept(shape: Omit<Concept, "domain" | "code">, write: (domain: string) => Toml): Concept {
    const concept = { ...shape, domain: this.random.pick(this.domains), code: this.name("concept") };
    const { domain, code } = concept;
    this.concepts.push(concept);
    this.declarations.push({ domain, section: "concept", code, toml: write(domain) });
    return concept;
  }

  addPipe(body: Body, domain: string): Pipe {
    const pipe = { ...body, domain, code: `${this.name("verb")}_it` };
    const inputs = body.inputs.map(({ value, concept, marker }): [string, Toml] => {
      const slot = this.slot({ ...value, concept }, marker, domain);
      const asTable = this.random.chance(0.04);
      return [value.name, asTable ? { concept: slot, ...this.random.someOf(0.6, { hints: HINTS }) } : slot];
    });
    const toml: Table = {
      ...(body.type && { type: body.type }),
      description: "A step",
      ...(inputs.length > 0 && { inputs: Object.fromEntries(inputs) }),
      output: this.slot(body.output, body.output.mayBeAbsent ? "?" : "", domain),
      ...body.keys,
    };
    this.pipes.push(pipe);
    this.declarations.push({ domain, section: "pipe", code: pipe.code, toml });
    return pipe;
  }

  /** A list takes no marker. */
  private slot({ concept, count }: Flow, marker: Marker, domain: string): string {
    const reference = this.refer(concept, domain);
    if (count !== "one") return `${reference}[${count === "list" ? "" : count}]`;
    return reference + (marker === "" && this.random.chance(0.01) ? "[1]" : marker);
  }
}

export const HINTS: readonly Table[] = [
  { intent: "prose" },
  { intent: "label" },
  { intent: "quantity" },
  { tone: "dry" },
];
