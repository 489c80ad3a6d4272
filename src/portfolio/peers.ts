/** What a run needs of other machines that search with it. The command fills it in from cluster/. */
import type { Board } from '../shared/board/board.js';
import type { Formula } from '../shared/problem/formula.js';
import type { Problem } from '../shared/problem/problem.js';
import type { Plan } from './schedule/plan.js';

export interface Peers {
  /** Joins all who race on `formula`, which simplifies to `problem`. Undefined if they are lost. */
  join(formula: Formula, problem: Problem, threads: number): Promise<Seat | undefined>;
}

/** This machine's place in one race. */
export interface Seat {
  /** The number of its first thread among those of all machines. */
  readonly firstThread: number;
  /**
   * Keeps `board` in step with the others until it is stopped, and resolves once they have been
   * told the last of it, which waits for `lastSlices`. It writes as the coordinator, and sends
   * clauses through the last ring. Pre: no engine has started.
   */
  mirror(board: Board, plan: Plan, lastSlices: () => Promise<void>): Promise<void>;
}
