import { Draft } from "./generator/draft.js";
import { filesOf, layOut } from "./generator/layout.js";
import { makePipe } from "./generator/pipes.js";
import { Random } from "./random.js";
import { BLIND_SLIPS } from "./slips/blind.js";
import { FILE_SLIPS } from "./slips/files.js";
import type { Subject } from "./slips/spots.js";
import { STRUCTURED_SLIPS } from "./slips/structured.js";
import { TEMPLATE_SLIPS } from "./slips/templates.js";

export interface Case {
  readonly id: string;
  /** The kinds of slip that were made in it; none where it is meant to be valid. */
  readonly slips: readonly string[];
  readonly files: Readonly<Record<string, string>>;
}

const SLIPS = Object.entries({ ...STRUCTURED_SLIPS, ...TEMPLATE_SLIPS, ...FILE_SLIPS, ...BLIND_SLIPS }).map(
  ([name, [weight, apply]]) => [weight, { name, apply }] as const,
);

function makeSlip(subject: Subject): string {
  for (;;) {
    const { name, apply } = subject.random.weighted(SLIPS);
    if (apply(subject)) return name;
  }
}

export const caseId = (seed: number, index: number): string => `seed${seed}-${String(index).padStart(5, "0")}`;

/** The case hangs on its id alone. Most have one slip at most, since a first fault would hide a missed second. */
export function generateCase(id: string): Case {
  const random = new Random(id);
  const draft = new Draft(random);
  const main = makePipe(draft, { domain: draft.domains[0], visible: [], depth: 0 });
  const tree = layOut(draft, main);
  const length = random.weighted([
    [4, 0],
    [15, 1],
    [1, 2],
  ]);
  const slips = Array.from({ length }, () => makeSlip({ random, draft, tree }));
  return { id, slips, files: filesOf(tree) };
}
