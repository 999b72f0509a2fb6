import { contentOf } from "../../concepts/conform.js";
import type { Content, Stuff } from "../../concepts/data.js";
import { NATIVES } from "../../concepts/natives.js";
import type { Pipe } from "../../library/model.js";
import type { Frame } from "../run.js";
import { LIST_SIZES, mockOutput, soleInput } from "./outputs.js";

export function runExtract(frame: Frame<Pipe<"PipeExtract">>): Stuff {
  const { pipe, run } = frame;
  const isImage = soleInput(frame, [NATIVES.Document, NATIVES.Image])?.concept.native === "Image";
  run.note({ modelCalls: 1 });
  if (pipe.output.concept !== NATIVES.Page) return mockOutput(frame);
  const page = contentOf(NATIVES.Page, {
    text_and_images: contentOf(NATIVES.TextAndImages, { text: run.mocks.content(NATIVES.Text), images: [] }),
    page_view: pipe.blueprint.page_views ? run.mocks.content(NATIVES.Image) : null,
  });
  return {
    concept: NATIVES.Page,
    content: Array<Content>(isImage ? 1 : (run.mocks.items ?? LIST_SIZES.pages)).fill(page),
    mocked: true,
  };
}
