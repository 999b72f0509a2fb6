import { batchCycle, pipeCycle, pipesTooDeep } from "../diagnostics/catalogue/references.js";
import type { Report } from "../diagnostics/diagnostic.js";
import type { Call, Pipe } from "../library/model.js";
import { LIMITS } from "../limits.js";

export interface CallOrder {
  /** Callees before their callers. */
  readonly pipes: readonly Pipe[];
  /** Those in or above a cycle, or nested too deep. Nothing may recurse into them. */
  readonly bottomless: ReadonlySet<Pipe>;
}

const LONGEST_CHAIN = 12;

/** An inline batch runs as a pipe of its own, and so takes a level. */
function levelsOf({ wiring }: Pipe, { step }: Call): number {
  return step.batch_over === undefined || wiring?.order === "for_each" ? 1 : 2;
}

/** Orders the pipes, and reports cycles and excess depth. It keeps its own stack, as a chain can be 20,000 long. */
export function orderCalls(pipes: Iterable<Pipe>, report: Report): CallOrder {
  const depths = new Map<Pipe, number>();
  const open = new Map<Pipe, number>();
  for (const start of pipes) {
    const stack = depths.has(start) ? [] : [{ pipe: start, next: 0, depth: 1 }];
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const { pipe } = frame;
      open.set(pipe, stack.length - 1);
      const call = pipe.calls[frame.next];
      const target = call?.target;
      if (!call) {
        const isFirstTooDeep = frame.depth > LIMITS.pipeDepth && Number.isFinite(frame.depth);
        if (isFirstTooDeep) report(pipesTooDeep.at(pipe.place, { pipe: pipe.code, limit: LIMITS.pipeDepth }));
        depths.set(pipe, isFirstTooDeep ? Number.POSITIVE_INFINITY : frame.depth);
        open.delete(pipe);
        stack.pop();
      } else if (target && !depths.has(target) && !open.has(target)) stack.push({ pipe: target, next: 0, depth: 1 });
      else {
        const from = target && open.get(target);
        if (target && from !== undefined) {
          const links = stack.slice(from, from + LONGEST_CHAIN);
          const chain = links.map((link) => link.pipe.code);
          const isBatched = links.some((link) => levelsOf(link.pipe, link.pipe.calls[link.next] ?? call) > 1);
          report(
            (isBatched ? batchCycle : pipeCycle).at(call.place, {
              chain: [...chain, ...(stack.length - from > LONGEST_CHAIN ? ["…"] : []), target.code],
            }),
          );
        }
        if (target)
          frame.depth = Math.max(frame.depth, (depths.get(target) ?? Number.POSITIVE_INFINITY) + levelsOf(pipe, call));
        frame.next++;
      }
    }
  }
  const ordered = [...depths.keys()];
  return { pipes: ordered, bottomless: new Set(ordered.filter((pipe) => !Number.isFinite(depths.get(pipe)))) };
}
