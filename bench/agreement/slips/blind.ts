import { TomlDate } from "smol-toml";
import { copyOf } from "../generator/layout.js";
import type { Toml } from "../generator/model.js";
import { atSpot, atText, misspell, renameKey, type Slip, spotsAt } from "./spots.js";

const ANYWHERE = /./;
const ODD_VALUES: readonly Toml[] = [
  "",
  " ",
  "true",
  "3",
  0,
  1,
  -1,
  2.5,
  true,
  false,
  [],
  ["calm"],
  {},
  new TomlDate("2026-03-09"),
];

/** Slips that know nothing of the language, and so reach what nobody thought of. */
export const BLIND_SLIPS: Readonly<Record<string, readonly [weight: number, Slip]>> = {
  drop: [
    6,
    atSpot(ANYWHERE, ({ drop }) => {
      drop();
      return true;
    }),
  ],
  "misspelt-key": [2, atSpot(ANYWHERE, (spot, { random }) => renameKey(spot, misspell(random, spot.key)))],
  "misspelt-value": [3, atText(/(?<!description)$/, (text, { random }) => misspell(random, text))],
  "odd-value": [
    4,
    atSpot(ANYWHERE, ({ set }, { random }) => {
      set(copyOf(random.pick(ODD_VALUES)));
      return true;
    }),
  ],
  swap: [
    3,
    atSpot(ANYWHERE, (spot, { random, tree }) => {
      const alike = spotsAt(tree, ANYWHERE).filter(({ key }) => key === spot.key || random.chance(0.03));
      const other = random.pickIfAny(alike.filter(({ value }) => JSON.stringify(value) !== JSON.stringify(spot.value)));
      if (!other) return false;
      const [ours, theirs] = [copyOf(spot.value), copyOf(other.value)];
      spot.set(theirs);
      other.set(ours);
      return true;
    }),
  ],
};
