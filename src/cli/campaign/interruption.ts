export const EXIT_INTERRUPTED = 130;

/** Gives `work` a signal for Ctrl-C and its kin, and waits for it to clear up. */
export async function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<number> {
  const controller = new AbortController();
  const { signal } = controller;
  const stop = (): void => controller.abort();
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, stop);
  try {
    await work(signal);
    return 0;
  } catch (error) {
    if (!signal.aborted || error !== signal.reason) throw error;
    return EXIT_INTERRUPTED;
  } finally {
    for (const name of ['SIGINT', 'SIGTERM']) process.off(name, stop);
  }
}
