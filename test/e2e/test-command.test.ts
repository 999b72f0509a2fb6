import { expect, it } from "vitest";
import { bundle, prompting, TEXT, template } from "../support/methods.js";
import { command } from "../support/process.js";
import { project } from "../support/project.js";

const GREETING = bundle({ m: template(TEXT, "Hi $t") }, {}, { main_pipe: "m" });
const caseOf = (name, output) =>
  `[[case]]\nname = "${name}"\ninputs = { t = "Ada" }\nexpect = { output = "${output}" }\n`;

const FILES = {
  "good/bundle.mthds": GREETING,
  "good/a.test.toml": caseOf("greets", "Hi Ada"),
  "bad/bundle.mthds": GREETING,
  "bad/a.test.toml": caseOf("greets", "Hi Ada") + caseOf("bows", "Sir"),
  "slip/bundle.mthds": GREETING,
  "slip/a.test.toml": caseOf("greets", "Hi Ada").replace("output", "ouptut"),
  "invalid/bundle.mthds": bundle({ a: prompting({}, "Hi $who") }),
  "untested/bundle.mthds": GREETING,
};

it.each([
  ["good good", 0, { success: true, passed: 2, failed: 0 }],
  ["good bad", 1, { passed: 2, failed: 1, results: [{ path: "good", success: true }, { failed: 1 }] }],
  ["good slip", 1, { error_type: "TestFileError", passed: 1 }],
  ["invalid good", 1, { message: "1 of 2 methods failed", passed: 1 }],
  ["bad untested", 2, { error_type: "NoTestsError", failed: 1 }],
  ["--junit good/bundle.mthds bad", 2, { error_type: "ArgumentError" }],
])("test %s exits %i", async (line, exitCode, json) =>
  expect(await command(project(FILES), ["test", ...line.split(" ")])).toMatchObject({ exitCode, json }),
);

it("writes a suite for each method, with an error where no case could run", async () => {
  const own = project({ ...FILES, "out/report.xml": "old" });
  const { exitCode } = await command(own, ["test", "good", "bad", "invalid", "--junit", "out/report.xml"]);
  const xml = own.read("out/report.xml");
  expect(exitCode).toBe(1);
  expect(xml.match(/<testsuites? [^>]*>/g)).toEqual([
    '<testsuites tests="4" failures="1" errors="1">',
    '<testsuite name="good" tests="1" failures="0" errors="0">',
    '<testsuite name="bad" tests="2" failures="1" errors="0">',
    '<testsuite name="invalid" tests="1" failures="0" errors="1">',
  ]);
  expect(xml).toContain('<testcase name="greets" classname="bad" file="bad/a.test.toml" line="1"/>');
  expect(xml).toMatch(/name="bows".*\n<failure message="The output lacks[^>]*>bad\/a.test.toml:8:.*actual: +Hi Ada/s);
});

it("keeps users' text as text in the report, and colour out of it", async () => {
  const hostile = String.raw`</testcase>]]> & \"\u0000\u001b[31m\uffff\n`;
  const own = project({ ...FILES, "bad/a.test.toml": caseOf(hostile, hostile) });
  await command({ ...own, env: { ...own.env, FORCE_COLOR: "1" } }, ["test", "bad", "--text", "--junit", "r.xml"]);
  const xml = own.read("r.xml");
  expect(xml).toContain('name="&#60;/testcase&#62;]]&#62; &#38; &#34;␀␛[31m\ufffd&#10;"');
  expect(xml.match(/<\/?\w+/g).join("")).toBe(
    "<testsuites<testsuite<testcase<failure</failure</testcase</testsuite</testsuites",
  );
  expect(xml).not.toMatch(/[^\P{Cc}\n]|\uffff|&(?!#\d+;)/u);
});
