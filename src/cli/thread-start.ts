// Where each of the server's threads starts: dist/thread.js.
import { ProgramLoader } from "./program.js";

const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
const worker = new ProgramLoader(import.meta.filename).load<typeof import("../server/threads/worker.js")>("calls.cjs");
if (parentPort) void worker.serveCalls(parentPort, workerData);
