/**
 * When to restart and when to change mode. Focused mode restarts as soon as recent clauses are
 * worse than usual (Audemard and Simon), which suits refutations. Stable mode restarts rarely, on
 * Luby's sequence, which suits models. Taking turns gets the best of both (Oh).
 */
import type { CdclOptions } from './options.js';

const FAST_WINDOW = 33;
const SLOW_WINDOW = 10_000;
const MARGIN = 1.1;
const FOCUSED_MIN_CONFLICTS = 2;
/** On a large and easy formula, restarts would otherwise take all the time. */
const WORK_PER_UNDONE = 3;
const LUBY_UNIT = 512;

export class RestartSchedule {
  private conflicts = 0;
  private sinceRestart = 0;
  private workAtRestart = 0;
  private fastLbd = 0.5;
  private slowLbd = 0.5;
  /** Knuth's reluctant doubling: `lubyTerm` runs through Luby's sequence. */
  private lubyRound = 1;
  private lubyTerm = 1;

  /** The averages leave out stable mode, whose LBDs are higher and would stifle all restarts. */
  noteConflict(lbd: number, stable: boolean): void {
    this.sinceRestart++;
    if (stable) return;
    const conflicts = ++this.conflicts;
    this.fastLbd += (lbd - this.fastLbd) / Math.min(conflicts, FAST_WINDOW);
    this.slowLbd += (lbd - this.slowLbd) / Math.min(conflicts, SLOW_WINDOW);
  }

  /** A restart may have to assign `undone` variables again. */
  isDue(stable: boolean, work: number, undone: number): boolean {
    if (work - this.workAtRestart < WORK_PER_UNDONE * undone) return false;
    if (stable) return this.sinceRestart >= LUBY_UNIT * this.lubyTerm;
    return this.sinceRestart >= FOCUSED_MIN_CONFLICTS && this.fastLbd > MARGIN * this.slowLbd;
  }

  noteRestart(stable: boolean, work: number): void {
    this.workAtRestart = work;
    this.sinceRestart = 0;
    if (!stable) return;
    if ((this.lubyRound & -this.lubyRound) === this.lubyTerm) {
      this.lubyRound++;
      this.lubyTerm = 1;
    } else {
      this.lubyTerm *= 2;
    }
  }
}

/** The first turn is measured in conflicts. Later ones get growing multiples of its work. */
export class ModeSchedule {
  private turns = 0;
  private firstTurnWork = 0;
  private turnEnd = 0;

  constructor(private readonly options: CdclOptions) {}

  isDue(conflicts: number, work: number): boolean {
    if (this.options.mode !== 'alternate') return false;
    return this.turns === 0 ? conflicts >= this.options.modeInterval : work > this.turnEnd;
  }

  noteSwitch(work: number): void {
    if (this.turns++ === 0) this.firstTurnWork = work;
    const round = (this.turns >> 1) + 1;
    this.turnEnd = work + this.firstTurnWork * round * round;
  }
}
