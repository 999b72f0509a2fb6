import { Draft } from "./generator/draft.js";
import { filesOf, layOut } from "./generator/layout.js";
import { makePipe } from "./generator/pipes.js";
import { someScene } from "./generator/scenes.js";
import { Random } from "./random.js";
import { BLIND_SLIPS } from "./slips/blind.js";
import { FILE_SLIPS } from "./slips/files.js";
import { PYTHON_SLIPS } from "./slips/python.js";
import type { Subject } from "./slips/spots.js";
import { STRUCTURED_SLIPS } from "./slips/structured.js";
import { TEMPLATE_SLIPS } from "./slips/templates.js";
import { WIRING_SLIPS } from "./slips/wiring.js";

export interface Case {
  readonly id: string;
  /** The kinds of slip that were made in it; none where it is meant to be valid. */
  readonly slips: readonly string[];
  readonly files: Readonly<Record<string, string>>;
}

const SLIPS = Object.entries({
  ...STRUCTURED_SLIPS,
  ...TEMPLATE_SLIPS,
  ...FILE_SLIPS,
  ...PYTHON_SLIPS,
  ...WIRING_SLIPS,
  ...BLIND_SLIPS,
}).map(([name, [weight, apply]]) => [weight, { name, apply }] as const);

function makeSlip(subject: Subject): string {
  for (;;) {
    const { name, apply } = subject.random.weighted(SLIPS);
    if (apply(subject)) return name;
  }
}

/** Every pipe is validated, whether or not the main one calls it. */
function addScene({ random, declarations, files, domains: [domain] }: Draft): void {
  const { pipes, concepts = {}, python } = someScene(random);
  if (python) files.set("scene_classes.py", python);
  for (const [code, toml] of Object.entries(concepts)) declarations.push({ domain, section: "concept", code, toml });
  for (const [code, toml] of Object.entries(pipes)) declarations.push({ domain, section: "pipe", code, toml });
}

export const caseId = (seed: number, index: number): string => `seed${seed}-${String(index).padStart(5, "0")}`;

/** The case hangs on its id alone. Most have one slip at most, since a first fault would hide a missed second. */
export function generateCase(id: string): Case {
  const random = new Random(id);
  const draft = new Draft(random);
  const main = makePipe(draft, { domain: draft.domains[0], visible: [], depth: 0 });
  const hasScene = random.chance(0.3);
  if (hasScene) addScene(draft);
  const tree = layOut(draft, main);
  const length = random.weighted([
    [hasScene ? 30 : 4, 0],
    [15, 1],
    [1, 2],
  ]);
  const slips = Array.from({ length }, () => makeSlip({ random, draft, tree }));
  return { id, slips, files: filesOf(tree) };
}
