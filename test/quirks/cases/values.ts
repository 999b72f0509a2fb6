import { bundle, field, template } from "../../support/methods.js";
import { asksFor, gives, inItsFolder } from "../case.js";

/** A method that prints its one input, a record with these fields. */
const printing = (text, structure) =>
  bundle({ m: template({ r: "Row" }, text) }, { Row: { structure } }, { main_pipe: "m" });

const ROW = { Row: { structure: { name: field("text"), note: field("text", { required: false }) } } };
const taking = (inputs, text) => bundle({ m: template(inputs, text) }, ROW, { main_pipe: "m" });

export default {
  "csv-by-url": [
    inItsFolder(
      gives(
        { text: "Ada Bo " },
        {
          "main.mthds": taking({ rows: "Row[]" }, "{% for row in rows %}{{ row.name }} {% endfor %}"),
          "rows.csv": "name,note\nAda,a\nBo,b\n",
        },
        { rows: { concept: "d.Row", content: { url: "rows.csv" } } },
      ),
    ),
  ],
  "template-omits-native-options": [asksFor({ i: ["url"] }, taking({ i: "Image" }, "{{ i.url }}"))],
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
