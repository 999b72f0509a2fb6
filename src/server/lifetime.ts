const BACKSTOP_MS = 3000;

/**
 * Stops on a signal, and returns the function that does so. `close` cancels the calls under way, which ends their child
 * processes; the process then ends by itself, or by force if something still holds it.
 */
export function stopOnSignals(close: () => unknown): () => void {
  const stop = (): void => {
    setTimeout(() => process.exit(0), BACKSTOP_MS).unref();
    close();
  };
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, stop);
  return stop;
}
