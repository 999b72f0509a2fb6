import { readdirSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { longMethod } from "../../bench/speed/methods.js";
import { project } from "./project.js";

/** A project with a bundle for `fix` to mend, in a folder whose lock another program holds until `release`. */
export function heldFolder() {
  const text = longMethod(3, true);
  const own = project({ "b.mthds": text, ".mthds-mcp-lock": "" });
  const lock = join(own.root, ".mthds-mcp-lock");
  const freshen = setInterval(() => utimesSync(lock, new Date(), new Date()), 200);
  onTestFinished(() => clearInterval(freshen));
  // A write stages its files beside their places before it waits.
  const waiting = () => readdirSync(own.root).filter((name) => name.endsWith(".new")).length;
  return {
    ...own,
    args: { path: "b.mthds", unsafe: true },
    isUnchanged: () => own.read("b.mthds") === text,
    untilWaiting: (writes = 1) => expect.poll(waiting).toBe(writes),
    untilGivenUp: () => expect.poll(waiting).toBe(0),
    release() {
      clearInterval(freshen);
      rmSync(lock);
    },
  };
}
