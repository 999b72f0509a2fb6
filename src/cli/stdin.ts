import { fstatSync } from "node:fs";
import { decode } from "../runtime/workspace/decode.js";

/** Whether standard input is a shell's pipe, whose writer may take long to begin. */
export const isShellPipe = (): boolean => fstatSync(0).isFIFO();

/** All of standard input. With `patienceMs`, gives "" if nothing comes by then, as an agent's shell leaves it open. */
export function readStdin(patienceMs?: number): Promise<string> {
  const { stdin } = process;
  if (stdin.readableEnded || (stdin.isTTY && patienceMs !== undefined)) return Promise.resolve("");
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    const take = (chunk: Buffer): void => void chunks.push(chunk);
    const finish = (): void => {
      clearTimeout(timer);
      stdin.off("data", take).pause().unref?.();
      resolve(decode(Buffer.concat(chunks)).text);
    };
    const timer = patienceMs === undefined ? undefined : setTimeout(() => chunks.length === 0 && finish(), patienceMs);
    stdin.ref?.();
    stdin.on("data", take).once("end", finish).once("error", finish).resume();
  });
}
