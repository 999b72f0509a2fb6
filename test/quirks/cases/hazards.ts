import { bundle, construct, field, operator, sequence, step } from "../../support/methods.js";
import { refused, valid } from "../case.js";

const copyingViews = (page_views) =>
  bundle(
    {
      m: sequence(
        { doc: "Document" },
        "Out[]",
        step("x", "pages"),
        step("c", "outs", { batch_over: "pages", batch_as: "page" }),
      ),
      x: operator("PipeExtract", { doc: "Document" }, "Page[]", { page_views }),
      c: construct({ page: "Page" }, "Out", { url: { from: "page.page_view.url" } }),
    },
    { Out: { structure: { url: field("text", { required: false }) } } },
    { main_pipe: "m" },
  );

export default {
  "construct-through-unset": [refused("output_invalid", copyingViews(false)), valid(copyingViews(true))],
};
