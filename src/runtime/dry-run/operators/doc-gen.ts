import type { Stuff } from "../../concepts/data.js";
import { renderPrompts } from "../rendering.js";
import type { Frame } from "../run.js";
import { partialMock } from "./outputs.js";

const WRITTEN_FIELDS = ["url", "mime_type", "filename"];

/** Gives one document, whatever its caller asks for. */
export function runDocGen(frame: Frame): Stuff {
  renderPrompts(frame);
  frame.run.note({ modelCalls: 0 });
  return { concept: frame.pipe.output.concept, content: partialMock(frame, WRITTEN_FIELDS), mocked: true };
}
