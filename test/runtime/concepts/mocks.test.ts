import { expect, it } from "vitest";
import { Mocks } from "../../../src/runtime/concepts/mocks.js";
import { NATIVES } from "../../../src/runtime/concepts/natives.js";

it.each(Object.keys(NATIVES))("an earlier mock of %s has no say in a later one", (code) => {
  const concept = NATIVES[code];
  new Mocks(0).content(concept);
  new Mocks(0, 3).content(concept);
  // Mocks with a count of items share nothing.
  expect(new Mocks(1).content(concept)).toEqual(new Mocks(1, 1).content(concept));
});
