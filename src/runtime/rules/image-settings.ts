import { SIZE_TIERS } from "../../schemas/pipes/img-gen.js";
import {
  opaqueModel,
  qualityAndSteps,
  undrawableShape,
  unsupportedSetting,
} from "../diagnostics/catalogue/operators.js";
import { geometryOf } from "../models/image-geometry.js";
import { resolveModel } from "../models/resolve.js";
import { within } from "../text/place.js";
import type { Rule } from "./context.js";

/**
 * A pipe asks for no image that its model cannot draw.
 * @quirk no-model-no-shape-check: With no `model`, the reference checks no shape of an image.
 */
export const checkImageSettings: Rule = ({ code: pipe, blueprint, place }, { deck, report }) => {
  if (blueprint.type !== "PipeImgGen") return;
  const { model, aspect_ratio: ratio, size, background, seed } = blueprint;
  if (background === "transparent" && blueprint.output_format !== "png") {
    report(
      unsupportedSetting.at(within(place, "background"), {
        pipe,
        setting: 'a transparent background without output_format = "png"',
      }),
    );
  }
  if (typeof model === "object" && model.quality && model.nb_steps)
    report(qualityAndSteps.at(within(place, "model", "nb_steps"), { pipe }));
  if (Number(seed) < 0) report(unsupportedSetting.at(within(place, "seed"), { pipe, setting: "a negative seed" }));

  const reference = typeof model === "object" ? model.model : model;
  const [handle = ""] = (reference !== undefined && resolveModel(reference, deck.of("img_gen"))?.handles) || [];
  const geometry = geometryOf(handle);
  if (!geometry) return;
  if (background === "transparent" && geometry.isOpaque)
    report(opaqueModel.at(within(place, "background"), { pipe, handle }));
  if (ratio && !geometry.ratios.includes(ratio)) {
    report(undrawableShape.at(within(place, "aspect_ratio"), { pipe, handle, shape: ratio, known: geometry.ratios }));
  }
  if (size === undefined) return;
  const shape = typeof size === "string" ? size : `${size.width}x${size.height}`;
  const [width = 0, height = 0] = shape.split("x").map(Number);
  if (SIZE_TIERS.includes(shape) ? geometry.tiers.includes(shape) : geometry.drawsExactly(width, height)) return;
  report(undrawableShape.at(within(place, "size"), { pipe, handle, shape, known: geometry.tiers }));
};
