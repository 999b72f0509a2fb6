import { copyOf } from "../generator/layout.js";
import { isTable, type Table, type Toml } from "../generator/model.js";
import type { Random } from "../random.js";
import { atSpot, atTable, type Slip } from "./spots.js";

const STEP = /\/(steps|branches)\/\d+$/;

/** What may stand between a pipe's callers and the pipe, now called `inner`. */
function wrapperOf(random: Random, inner: string, contract: Table): Table {
  const result = random.someOf(0.7, { result: ["held"] });
  return random.pick<Table>([
    { ...contract, type: "PipeSequence", steps: [{ pipe: inner, ...result }] },
    {
      ...contract,
      type: "PipeSequence",
      steps: [
        { pipe: inner, result: "held" },
        { from: "held", result: "kept" },
      ],
    },
    { ...contract, type: "PipeCondition", expression: "'north'", outcomes: { north: inner }, default_outcome: "fail" },
  ]);
}

/** Changes that pass a step's settings and names through more controllers than the generator nests. */
export const WIRING_SLIPS: Readonly<Record<string, readonly [weight: number, Slip]>> = {
  wrapped: [
    14,
    atSpot(/^pipe\/\w+$/, ({ key, value, holder, set }, { random }) => {
      if (!isTable(value) || Array.isArray(holder) || !value.type) return false;
      const contract = Object.entries(value).filter(([name]) => ["description", "inputs", "output"].includes(name));
      holder[`${key}_inner`] = value;
      set(wrapperOf(random, `${key}_inner`, copyOf(Object.fromEntries(contract))));
      return true;
    }),
  ],
  "step-count": [6, atTable(STEP, (step, { random }) => Object.assign(step, { nb_output: random.pick([-1, 1, 2]) }))],
  "image-effort": [
    12,
    atTable(/^pipe\/\w+$/, (pipe, { random }) => {
      const effort = random.someOf<Toml>(0.8, { quality: ["low"], nb_steps: [20] });
      if (pipe.type === "PipeImgGen") pipe.model = { model: "flux-2", ...effort };
    }),
  ],
  "setting-type": [
    25,
    atSpot(/\/model\/(?!model$)\w+$/, ({ value, set }, { random }) => {
      set(random.pick<Toml>([String(value), true, 1]));
      return true;
    }),
  ],
};
