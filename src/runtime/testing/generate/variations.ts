import type { Json } from "../../concepts/data.js";
import type { Knob } from "./knobs.js";
import { type Scenario, valueIn, withSetting } from "./scenario.js";

/** The scenarios that differ in exactly `count` of the knobs. */
function* differingIn(scenario: Scenario, knobs: readonly Knob[], count: number): Generator<Scenario> {
  if (count === 0) yield scenario;
  else
    for (const [index, knob] of knobs.slice(0, knobs.length - count + 1).entries()) {
      const others = knob.values.filter((value) => value !== valueIn(scenario, knob));
      for (const value of others)
        yield* differingIn(withSetting(scenario, knob, value), knobs.slice(index + 1), count - 1);
    }
}

/** The same numbers each time, so that a suite is too. Park and Miller's generator. */
function drawing(): () => number {
  let state = 1;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/**
 * At most `most` ways to set the knobs, the nearest to the scenario first. Where there are more, the second half is
 * drawn, with a leaning to each knob's likeliest values, as a long `and` needs many to change at once.
 */
export function* variations(scenario: Scenario, knobs: readonly Knob[], most: number): Generator<Scenario> {
  const set = (pick: (knob: Knob) => Json | undefined): Scenario =>
    knobs.reduce((so, knob) => withSetting(so, knob, pick(knob)), scenario);
  const start = set((knob) => valueIn(scenario, knob) ?? knob.values[0]);
  const isSmall = knobs.reduce((product, { values }) => product * values.length, 1) <= most;
  let left = most;
  for (let count = 0; count <= knobs.length && (isSmall || left > most / 2); count++) {
    for (const near of differingIn(start, knobs, count)) {
      yield near;
      if (--left <= most / 2 && !isSmall) break;
    }
  }
  const draw = drawing();
  while (!isSmall && left-- > 0) yield set(({ values }) => values[Math.floor(draw() ** 3 * values.length)]);
}
