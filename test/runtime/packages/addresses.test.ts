import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bundle, manifest, TEXT, template } from "../../support/methods.js";
import { at, consumer, world } from "./world.js";

const member = (name) => ({
  [`${name}/METHODS.toml`]: manifest(at("shelf")).replace('"shelf"', `"${name}"`),
  [`${name}/main.mthds`]: bundle({ say: template(TEXT, `${name} $t`) }, {}, { main_pipe: "say" }),
});

function withShelf() {
  const own = world(consumer({}));
  own.publish("shelf", "1.0.0", {
    more: { ...member("aa"), ...member("bbb") },
    before: (root) => rmSync(join(root, "METHODS.toml")),
  });
  return { ...own, depend: (address) => own.act("add", { address, alias: "base", version: "1.0.0", force: true }) };
}

it("takes the package that is named from a repository of several, and guesses none", async () => {
  const { act, call, depend } = withShelf();
  await depend(at("shelf"));
  expect((await act("lock")).message).toContain(`'${at("shelf/aa")}' and '${at("shelf/bbb")}'`);
  await depend(at("shelf/bbb"));
  await act("lock");
  expect((await call("run", { path: ".", inputs: { t: "x" } })).output.content.text).toBe("bbb x");
});

it("installs what a lock holds under such a bare address, by its digest", async () => {
  const { act, depend, read, write, home } = withShelf();
  await depend(at("shelf/bbb"));
  await act("lock");
  await depend(at("shelf"));
  write({ "methods.lock": read("methods.lock").replace("shelf/bbb", "shelf") });
  rmSync(join(home, ".mthds"), { recursive: true });
  expect((await act("install")).packages).toMatchObject([{ address: at("shelf"), fetched: true }]);
});

it("adds two local packages of one repository, by an absolute path too", async () => {
  const { act, root } = world({ "app/METHODS.toml": manifest(at("app")), ...member("aa"), ...member("bbb") });
  await act("add", { path: "app", local_path: "../aa" });
  expect((await act("add", { path: "app", local_path: join(root, "bbb") })).dependencies).toMatchObject({
    shelf: { address: at("shelf/aa"), path: "../aa" },
    bbb: { address: at("shelf/bbb"), path: "../bbb" },
  });
});

it("names the tags that exist when none meets the default version, and adds offline too", async () => {
  const { act, publish } = world(consumer({}));
  for (const version of ["1.0.0", "1.2.0"]) publish("base", version);
  expect(await act("add", { address: at("base") })).toMatchObject({
    versions: ["1.0.0", "1.2.0"],
    next_step: expect.stringContaining('"^1.2.0"'),
  });
  expect(await act("add", { address: at("gone") })).toMatchObject({ dependencies: { gone: { version: "0.1.0" } } });
});

it("reads a lock of three keys, and verifies by it", async () => {
  const { act, call, publish, read, write } = world(consumer({ base: "^1.0.0" }));
  publish("base", "1.0.0");
  await act("lock");
  const short = read("methods.lock")
    .replace(/^(?:fingerprint|commit) .*\n/gm, "")
    .replace('.git"', '"');
  write({ "methods.lock": short });
  expect([(await act("install")).success, read("methods.lock")]).toEqual([true, short]);
  write({ "methods.lock": short.replace(/sha256:\w+/, `sha256:${"0".repeat(64)}`) });
  expect(await call("validate", { path: "." })).toMatchObject({ error_type: "IntegrityError" });
});
