/**
 * Whether to look ahead at all. Probing judges lookaheads by how often they prune, not by what they
 * cost, and where hard conflicts do most of the work, plain clause learning can be many times
 * faster. There the search takes turns with and without lookahead, and gives the long turns to the
 * one that promises to finish sooner.
 */
import type { Context } from './options.js';

/** In slices. */
const LONG_TURN = 48;
const SHORT_TURN = 6;
/** If lookaheads find this share of the conflicts, there are no turns without them. */
const DECISIVE_SHARE = 0.6;
/** How much of a record counts on in the next turn of its kind. */
const MEMORY = 0.5;

class TurnRecord {
  slices = 0;
  conflicts = 0;
  prunes = 0;
  lbdSum = 0;

  fade(): void {
    this.slices *= MEMORY;
    this.conflicts *= MEMORY;
    this.prunes *= MEMORY;
    this.lbdSum *= MEMORY;
  }

  /** The logarithm of the time to finish, if a clause of LBD d closes 2^-d of the tree. */
  forecast(): number {
    const conflicts = Math.max(1, this.conflicts);
    return Math.log2(this.slices / conflicts) + this.lbdSum / conflicts;
  }
}

export class Pacing {
  private readonly withLookahead = new TurnRecord();
  private readonly plain = new TurnRecord();
  private current = this.withLookahead;
  private slicesLeft = 2 * SHORT_TURN;

  constructor(private readonly context: Context) {}

  get looksAhead(): boolean {
    return this.current === this.withLookahead;
  }

  noteConflict(lbd: number): void {
    this.current.conflicts++;
    this.current.lbdSum += lbd;
  }

  notePrune(): void {
    this.current.prunes++;
  }

  noteSlice(): void {
    const { withLookahead, plain } = this;
    const { options, counters } = this.context;
    this.current.slices++;
    if (!options.plainTurns || --this.slicesLeft > 0) return;

    const isDecisive = withLookahead.prunes >= DECISIVE_SHARE * withLookahead.conflicts;
    const favoursPlain =
      !isDecisive && plain.conflicts > 0 && plain.forecast() < withLookahead.forecast();
    this.current = this.looksAhead && !isDecisive ? plain : withLookahead;
    this.current.fade();
    this.slicesLeft = this.looksAhead === favoursPlain ? SHORT_TURN : LONG_TURN;
    if (!this.looksAhead) counters.plainTurns++;
  }
}
