import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { project } from "../support/project.js";

const LEASE = "examples/lease";

it("the lease example passes its suite, which covers it and is as generate writes it", async () => {
  const names = readdirSync(LEASE).filter((name) => /\.(?:mthds|toml)$/.test(name));
  const { call } = project(Object.fromEntries(names.map((name) => [name, readFileSync(join(LEASE, name))])));
  expect(await call("test", { path: ".", generate: true })).toMatchObject({
    passed: 5,
    failed: 0,
    coverage: { uncovered: [] },
    changed_files: [],
  });
});
