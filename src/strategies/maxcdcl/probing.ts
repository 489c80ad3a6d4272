/**
 * When to look ahead. The wider the gap between the cost so far and the bound, the less likely a
 * lookahead is to close it. So a few random nodes are probed whatever their gap, and the others
 * look ahead only if theirs is not far above those that the probes managed to close.
 */
import type { Random } from '../../shared/base/random.js';

const INITIAL_DEVIATIONS = 2;
const DEVIATION_STEP = 0.1;
/** This many nodes are all probes, and the rate falls from there, so short runs have samples too. */
const WARM_UP_NODES = 100;

interface ProbingOptions {
  readonly probeRate: number;
  readonly lowSuccessRate: number;
  readonly highSuccessRate: number;
}

export class Probing {
  private nodes = 0;
  private isProbe = false;
  /** How many standard deviations above the mean closed gap a lookahead is still tried. */
  private deviations = INITIAL_DEVIATIONS;
  private widestGap = Infinity;

  private closedCount = 0;
  private closedSum = 0;
  private closedSquares = 0;

  /** Since the last probe. */
  private attempts = 0;
  private successes = 0;

  constructor(
    private readonly options: ProbingOptions,
    private readonly random: Random,
  ) {}

  /** Forgets what was measured under another bound. */
  reset(): void {
    this.deviations = INITIAL_DEVIATIONS;
    this.widestGap = Infinity;
    this.closedCount = this.closedSum = this.closedSquares = 0;
    this.nodes = this.attempts = this.successes = 0;
  }

  isWorthTrying(gap: number): boolean {
    this.isProbe = this.random.chance(this.options.probeRate + WARM_UP_NODES / ++this.nodes);
    return this.isProbe || gap <= this.widestGap;
  }

  /** Reports on the lookahead that `isWorthTrying` last allowed. */
  record(gap: number, closed: boolean): void {
    if (!this.isProbe) {
      this.attempts++;
      if (closed) this.successes++;
      return;
    }
    if (closed) {
      this.closedCount++;
      this.closedSum += gap;
      this.closedSquares += gap * gap;
    }
    this.steerSuccessRate();
    const count = Math.max(1, this.closedCount);
    const mean = this.closedSum / count;
    const variance = Math.max(0, this.closedSquares / count - mean * mean);
    this.widestGap = mean + this.deviations * Math.sqrt(variance);
  }

  private steerSuccessRate(): void {
    const { attempts, successes, options } = this;
    if (attempts === 0) this.deviations = Math.max(this.deviations, INITIAL_DEVIATIONS);
    else if (successes > options.highSuccessRate * attempts) this.deviations += DEVIATION_STEP;
    else if (successes < options.lowSuccessRate * attempts) this.deviations -= DEVIATION_STEP;
    this.attempts = this.successes = 0;
  }
}
