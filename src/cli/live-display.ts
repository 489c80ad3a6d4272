import { WCNF_NOTATION } from '../formats/notation.js';
import type { Progress } from '../portfolio/api.js';
import { describeProgress } from './progress-text.js';

const REDRAW_SECONDS = 0.1;

export type Screen = Pick<NodeJS.WriteStream, 'columns' | 'rows' | 'write'>;

/** A few lines at the foot of a terminal, redrawn in place. */
export class LiveDisplay {
  private height = 0;
  private drawnAt = 0;

  constructor(private readonly screen: Screen) {}

  update(progress: Progress, notation = WCNF_NOTATION): void {
    if (progress.seconds - this.drawnAt < REDRAW_SECONDS) return;
    this.drawnAt = progress.seconds;
    // A line that wrapped or scrolled away could not be erased again.
    const lines = describeProgress(progress, notation)
      .slice(0, (this.screen.rows || 24) - 1)
      .map((line) => `${line.slice(0, (this.screen.columns || 80) - 1)}\n`);
    this.screen.write(this.eraser() + lines.join(''));
    this.height = lines.length;
  }

  /** Must precede any other output to the terminal. */
  clear(): void {
    if (this.height > 0) this.screen.write(this.eraser());
    this.height = 0;
  }

  private eraser(): string {
    return this.height === 0 ? '' : `\r\x1b[${this.height}A\x1b[J`;
  }
}
