import { bundle, field, template } from "../../support/methods.js";
import { gives } from "../case.js";

/** A method that prints its one input, a record with these fields. */
const printing = (text, structure) =>
  bundle({ m: template({ r: "Row" }, text) }, { Row: { structure } }, { main_pipe: "m" });

export default {
  "epoch-in-milliseconds": [
    gives(
      { text: "2603 1970" },
      printing("{{ r.a.year }} {{ r.b.year }}", { a: field("datetime"), b: field("datetime") }),
      {
        r: { a: 20_000_000_000, b: 20_000_000_001 },
      },
    ),
  ],
};
