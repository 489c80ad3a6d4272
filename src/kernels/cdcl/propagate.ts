/** Runs `assembly/propagate.ts` on the trail, and keeps the clock. */
import { TRAIL_HEAD, TRAIL_SIZE, WORK_DONE } from './assembly/layout.js';
import type { ClauseRef } from './clauses.js';
import type { Machine } from './machine.js';
import type { CdclCounters } from './options.js';
import type { Trail } from './trail.js';

const NO_LIMIT = 2 ** 30 - 1;

export class Propagator {
  /** Literals propagated and clauses visited so far: the clock by which budgets are kept. */
  work = 0;

  constructor(
    private readonly machine: Machine,
    private readonly trail: Trail,
    private readonly counters: CdclCounters,
  ) {}

  /** Returns a falsified clause, or `NO_CLAUSE` at the fixed point or once `head` is at `limit`. */
  propagate(limit = NO_LIMIT): ClauseRef {
    const { trail } = this;
    const { routines, results } = this.machine;
    const conflict = routines.propagate(
      trail.head,
      limit,
      trail.size,
      trail.level,
      +trail.isOrdered(),
    );
    this.counters.propagations += results[TRAIL_HEAD] - trail.head;
    this.work += results[WORK_DONE];
    trail.head = results[TRAIL_HEAD];
    trail.size = results[TRAIL_SIZE];
    return conflict;
  }
}
