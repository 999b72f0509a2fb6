import type { Stuff } from "../../concepts/data.js";
import { renderPrompts } from "../rendering.js";
import type { Frame } from "../run.js";
import { mockOutput, partialMock } from "./outputs.js";

const DRAWN_FIELDS = ["url", "public_url", "source_prompt", "mime_type", "width", "height"];

export function runImgGen(frame: Frame): Stuff {
  renderPrompts(frame);
  frame.run.note({ modelCalls: 1 });
  // @quirk images-ignore-multiple-output: A step's `multiple_output` makes no list of a single image.
  const mock = mockOutput({ ...frame, request: { ...frame.request, multiple_output: undefined } });
  const image = partialMock(frame, DRAWN_FIELDS);
  return { ...mock, content: Array.isArray(mock.content) ? mock.content.map(() => image) : image };
}
