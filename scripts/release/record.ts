// Keeps what a release offers and stores, for test/project/promises.test.ts to hold later versions to:
// node scripts/run-ts.mjs scripts/release/record.ts BUILT-CHECKOUT
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { offerOf } from "./offer.js";
import { stage } from "./stage.js";

const checkout = process.argv[2];
if (!checkout) throw new Error("Name the built checkout of a release.");
const { stdout: commit } = await execa({ cwd: checkout })`git rev-parse --short=7 HEAD`;
const kept = join("test/project/promises", commit);
const used = stage(checkout);
const offer = await offerOf(checkout, used);

// It throws if the release is already recorded, as a promise is never rewritten.
mkdirSync(kept);
writeFileSync(join(kept, "offer.txt"), `${offer.join("\n")}\n`);
cpSync(used.root, join(kept, "project"), { recursive: true });
cpSync(join(used.home, ".mthds/packages"), join(kept, "cache"), { recursive: true });
console.log(`Kept ${offer.length} facts and the stored files in ${kept}.`);
