import type { Json } from "../../concepts/data.js";
import type { Knob } from "./knobs.js";
import { type Scenario, valueIn, withSetting } from "./scenario.js";

/** A threshold and its two neighbours. */
const LIKELIEST = 3;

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

function* nearestFirst(start: Scenario, knobs: readonly Knob[], most: number): Generator<Scenario> {
  let left = most;
  for (let count = 0; count <= knobs.length; count++) {
    for (const near of differingIn(start, knobs, count)) {
      if (left-- <= 0) return;
      yield near;
    }
  }
}

/**
 * At most `most` ways to set the knobs, the nearest to the scenario first. Where there are more, a third go to each
 * knob's likeliest values, as a long `and` needs many to change at once, and the last third are drawn.
 */
export function* variations(scenario: Scenario, knobs: readonly Knob[], most: number): Generator<Scenario> {
  const set = (pick: (knob: Knob) => Json | undefined): Scenario =>
    knobs.reduce((so, knob) => withSetting(so, knob, pick(knob)), scenario);
  const start = set((knob) => valueIn(scenario, knob) ?? knob.values[0]);
  if (knobs.reduce((product, { values }) => product * values.length, 1) <= most) {
    yield* nearestFirst(start, knobs, most);
    return;
  }
  const narrowed = knobs.map((knob) => ({ ...knob, values: knob.values.slice(0, LIKELIEST) }));
  yield* nearestFirst(start, narrowed, most / 3);
  yield* nearestFirst(start, knobs, most / 3);
  const draw = drawing();
  for (let left = most / 3; left > 0; left--)
    yield set(({ values }) => values[Math.floor(draw() ** 3 * values.length)]);
}
