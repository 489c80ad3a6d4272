/** What passes between the coordinator and the threads that search. */
import type { MessagePort } from 'node:worker_threads';
import type { Board } from '../../shared/board/board.js';
import type { Features } from '../../shared/problem/features.js';
import type { Assignment } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import type { Plan } from '../schedule/plan.js';

export interface RaceSetup {
  readonly problem: Problem;
  readonly features: Features;
  readonly plan: Plan;
  readonly seed: number;
  readonly exact: boolean;
}

/** One host's part in a race. */
export interface Job extends RaceSetup {
  readonly host: number;
  readonly board: Board;
  /** One shared word, which is set to tell this job alone to end. */
  readonly dismissal: Int32Array;
  /** For `Notice`s, which the coordinator collects when it looks at the board. */
  readonly port: MessagePort;
}

export type Notice =
  | { readonly kind: 'warning' | 'internal-error'; readonly message: string }
  | {
      readonly kind: 'model';
      readonly model: Assignment;
      readonly cost: bigint;
      readonly author: number;
    };

const MAX_NARRATED_LITERALS = 500_000;

/**
 * Whether the worker sends each slice's best model. The coordinator otherwise samples the board by
 * the clock, and two runs with the same seed would report different steps to the same end.
 */
export const isNarrated = ({ plan, features }: RaceSetup): boolean =>
  isDeterministic(plan) && features.literalCount <= MAX_NARRATED_LITERALS;

export const isDeterministic = (plan: Plan): boolean => plan.hosts === 1 && !plan.hasPeers;
