import { expect, test } from "vitest";
import { nearestNames } from "../../../src/runtime/text/suggest.js";

test.each([
  ["sumary", ["summary", "title"], ["summary"]],
  ["Tetx", ["Text", "Date"], ["Text"]],
  ["mainPipe", ["main_pipe", "domain"], ["main_pipe"]],
  ["a", ["b"], []],
  ["invoice", ["customer"], []],
])("%s among %j suggests %j", (name, candidates, expected) => {
  expect(nearestNames(name, candidates)).toEqual(expected);
});
