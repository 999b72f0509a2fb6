#!/usr/bin/env node
import { type Command, loadProgram, type Main } from "./cli/program.js";

// Two programs, so that a command does not load the SDK.
const load = (name: string): Main => loadProgram(new URL(`${name}.cjs`, import.meta.url)).main;
const serve: Command = (flags) => load("serve")(flags, serve);

const [word = "serve", ...rest] = process.argv.slice(2);
process.exitCode = await (word === "serve" ? serve(rest) : load("commands")([word, ...rest], serve));
