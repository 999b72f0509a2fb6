import type { Stuff } from "../../concepts/data.js";
import { NATIVES } from "../../concepts/natives.js";
import { renderPrompts } from "../rendering.js";
import type { Frame } from "../run.js";

/** Gives one result, of the plain native, whatever its caller asks for and its pipe declares. */
export function runSearch(frame: Frame): Stuff {
  const { pipe, run } = frame;
  renderPrompts(frame);
  run.note({ modelCalls: 1 });
  const { concept } = pipe.output;
  const made = concept.native === "SearchResult" ? NATIVES.SearchResult : concept;
  return { concept, content: run.mocks.content(made), mocked: true };
}
