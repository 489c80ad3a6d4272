import { printable } from '../../campaign/report/tables.js';
import { warn } from '../terminal.js';

const LOG_INTERVAL_MILLISECONDS = 10_000;

export function describeDuration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Progress on standard error: one line redrawn in a terminal, or a line now and then in a log. */
export class StatusLine {
  private readonly isLive = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private readonly warnings = new Set<string>();
  private loggedAt = -Infinity;

  show(text: string): void {
    if (this.isLive) {
      this.clear();
      process.stderr.write(printable(text).slice(0, (process.stderr.columns || 80) - 1));
    } else if (performance.now() - this.loggedAt >= LOG_INTERVAL_MILLISECONDS) {
      this.loggedAt = performance.now();
      process.stderr.write(`${printable(text)}\n`);
    }
  }

  /** Says each thing once. */
  readonly warn = (message: string): void => {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.clear();
    warn(printable(message));
  };

  clear(): void {
    if (this.isLive) process.stderr.write('\r\x1b[K');
  }
}
