/** How long a run gets to end by itself. The rest of the promised second is for the output. */
const GRACE_MILLISECONDS = 500;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** Ends a run at SIGINT, SIGTERM or the time limit, and notices if it does not end. */
export class Stopper {
  private readonly controller = new AbortController();
  private readonly startedAt = performance.now();
  readonly signal: AbortSignal = this.controller.signal;
  /** Resolves when the run should have ended. */
  readonly overdue = new Promise<void>((resolve) => {
    this.signal.addEventListener('abort', () => setTimeout(resolve, GRACE_MILLISECONDS));
  });

  constructor(timeLimit = Infinity) {
    // The handlers stay, so that a second signal cannot cut the answer short.
    for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => this.controller.abort());
    this.stopAt(timeLimit);
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  private stopAt(timeLimit: number): void {
    const milliseconds = (timeLimit - this.seconds) * 1000;
    if (milliseconds <= 0) this.controller.abort();
    else
      setTimeout(() => this.stopAt(timeLimit), Math.min(milliseconds, LONGEST_TIMER_MILLISECONDS));
  }
}
