import { image } from "../../support/methods.js";
import { refuses } from "../../support/verdicts.js";

refuses(
  ["images with no count", ["invalid_declaration at pipe.a.output: Image"], image({}, "Image[]")],
  [
    "a ratio that the model lacks",
    ["image_shape_unsupported at pipe.a.aspect_ratio: landscape_16_9"],
    image({ model: "$gen-image-fast", aspect_ratio: "landscape_16_9" }),
  ],
  [
    "transparency without png",
    ["setting_unsupported at pipe.a.background: transparent"],
    image({ background: "transparent" }),
  ],
);
