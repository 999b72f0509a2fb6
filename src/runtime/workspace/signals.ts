const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

let holds = 0;

function stopListening(): void {
  for (const signal of STOP_SIGNALS) process.off(signal, endProcess);
}

/** Does what the signal would have done, unless the program has since come to listen for it. */
function endProcess(signal: NodeJS.Signals): void {
  stopListening();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function release(): void {
  if (--holds === 0) stopListening();
}

/**
 * Runs synchronous work to its end, whatever signal asks the process to stop meanwhile. Node hands a signal to a
 * listener only between tasks, so it is enough that there is one: the program's own, or else ours.
 */
export function withSignalsHeld(work: () => void): void {
  holds++;
  for (const signal of STOP_SIGNALS) if (process.listenerCount(signal) === 0) process.on(signal, endProcess);
  try {
    work();
  } finally {
    // Signals are read once a turn of the event loop, and the first callback may come before the next reading.
    setImmediate(() => setImmediate(release));
  }
}
