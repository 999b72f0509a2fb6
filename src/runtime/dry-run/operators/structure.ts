import type { Stuff } from "../../concepts/data.js";
import { NATIVES } from "../../concepts/natives.js";
import { readsSpreadsheet } from "../../rules/structure.js";
import type { Frame } from "../run.js";
import { mockOutput, soleInput } from "./outputs.js";

export function runStructure(frame: Frame): Stuff {
  const isSheet = readsSpreadsheet(frame.pipe);
  soleInput(frame, [isSheet ? NATIVES.Document : NATIVES.Text]);
  frame.run.note({ modelCalls: isSheet ? 0 : 1 });
  return mockOutput(frame);
}
