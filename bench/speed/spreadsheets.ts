import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { startServer } from "../support/server.js";
import { figure, memoryOf, sideBySide } from "./measure.js";
import { MOST_TIMES, row } from "./table.js";

const BUNDLE = `domain = "shop"
[concept.Order]
description = "An order"
[concept.Order.structure]
buyer = "Who"
code = { type = "text", description = "Its code", pattern = "^A-[0-9]+$" }
count = { type = "integer", description = "How many" }
price = { type = "number", description = "How much" }
due = { type = "date", description = "When" }
[pipe.count_orders]
type = "PipeCompose"
description = "Count them"
inputs = { orders = "Order[]" }
output = "Text"
template = "{{ orders | length }}"
`;
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

type Cells = (string | number)[];

const rowsOf = (count: number): Cells[] => [
  ["Buyer", "Code", "Count", "Price", "Due"],
  ...Array.from({ length: count }, (_, at) => [`Buyer ${at}`, `A-${at}`, at % 50, at / 4, `2026-03-1${at % 10}`]),
];

function rowXml(cells: Cells, index: number): string {
  const written = cells.map((cell, column) => {
    const value = typeof cell === "number" ? `><v>${cell}</v>` : ` t="inlineStr"><is><t>${cell}</t></is>`;
    return `<c r="${"ABCDE"[column]}${index + 1}"${value}</c>`;
  });
  return `<row r="${index + 1}">${written.join("")}</row>`;
}

const WRITERS = {
  csv: (rows: Cells[]) => rows.map((cells) => cells.join(",")).join("\n"),
  xlsx: (rows: Cells[]) =>
    zipSync({
      "xl/workbook.xml": strToU8(
        `<workbook xmlns:r="${RELATIONS}"><sheets><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>`,
      ),
      "xl/_rels/workbook.xml.rels": strToU8(
        `<Relationships><Relationship Id="a" Type="${RELATIONS}/worksheet" Target="a.xml"/></Relationships>`,
      ),
      "xl/a.xml": strToU8(`<worksheet><sheetData>${rows.map(rowXml).join("")}</sheetData></worksheet>`),
    }),
};

/** A dry run whose list comes from a spreadsheet of five columns. */
export async function spreadsheets(): Promise<void> {
  for (const [format, write] of Object.entries(WRITERS)) {
    const started = async (count: number) => {
      const server = await startServer();
      const orders = `orders.${format}`;
      writeFileSync(join(server.root, orders), write(rowsOf(count)));
      const read = async (): Promise<void> => {
        const result = await server.call("run", { content: BUNDLE, inputs: { orders } });
        if (!JSON.stringify(result.output ?? "").includes(`"${count}"`))
          throw new Error(`${orders}: ${result.message}`);
      };
      return { server, read };
    };
    const [few, many] = [await started(10_000), await started(100_000)];
    const { small, large } = await sideBySide(3, { small: few.read, large: many.read });
    const [time, memory] = [large / small, memoryOf(many.server.pid, "peak") / memoryOf(few.server.pid, "peak")];
    await Promise.all([few.server.stop(), many.server.stop()]);
    row(
      `\`run\`, 100,000 rows of ${format} against 10,000`,
      `${figure(large)} ms: ${figure(time)} times the time, ${figure(memory)} the memory`,
      `at most ${MOST_TIMES} times`,
      Math.max(time, memory) <= MOST_TIMES,
    );
  }
}
