import { scratchFolder, writeFiles } from "../support/folders.js";
import { startServer } from "../support/server.js";
import { figure, sideBySide } from "./measure.js";
import { typicalBundle } from "./methods.js";
import { run } from "./programs.js";
import { MOST_TIMES, row } from "./table.js";

const LEAST_TIMES_FASTER = 10;

/** Two invoices, of which one is due. No two cases are alike. */
const caseOf = (index: number): string => `[[case]]
name = "Only vendor ${index} is chased"
inputs = { documents = [{ url = "https://example.com/${index}.pdf" }, { url = "https://example.com/paid.pdf" }] }
mock_calls = { parse = [{ vendor = "Vendor ${index}", status = "due" }, { status = "paid" }] }

[case.expect]
ran = ["chase"]
prompts = { chase = ["to Vendor ${index} about"] }
assert = ["notes | length == 1"]
`;

/** `test` on the typical bundle, beside one dry run of it by `agent`. */
export async function suites(agent: string | undefined): Promise<void> {
  const server = await startServer();
  const suiteOf = (count: number) => {
    const path = `cases_${count}`;
    writeFiles(server.root, {
      [`${path}/cases.test.toml`]: Array.from({ length: count }, (_, index) => caseOf(index)).join("\n"),
    });
    return async (round: number): Promise<void> => {
      writeFiles(server.root, { [`${path}/bundle.mthds`]: typicalBundle(round) });
      const { passed, message } = await server.call("test", { path });
      if (passed !== count) throw new Error(`${passed} of ${count} cases passed. ${message}`);
    };
  };
  const hundred = suiteOf(100);
  if (agent) {
    const folder = scratchFolder();
    writeFiles(folder, { "bundle.mthds": typicalBundle(0) });
    const { ours, peer } = await sideBySide(5, {
      ours: hundred,
      peer: () => run(agent, "run", "bundle", folder, "--dry-run", "--mock-inputs", "--no-graph", "--format", "json"),
    });
    row(
      "`test`, 100 cases, against one `pipelex-agent` dry run",
      `${figure(ours)} ms against ${figure(peer)} ms: ${figure(peer / ours)} times faster`,
      `${LEAST_TIMES_FASTER} times`,
      peer / ours >= LEAST_TIMES_FASTER,
    );
  }
  const { small, large } = await sideBySide(5, { small: hundred, large: suiteOf(1000) });
  await server.stop();
  row(
    "`test`, 1,000 cases against 100",
    `${figure(large)} ms: ${figure(large / small)} times the time`,
    `at most ${MOST_TIMES} times`,
    large / small <= MOST_TIMES,
  );
}
