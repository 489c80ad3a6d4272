/** The contract between incremental solving and a search that lives from one solve to the next. */
import type { Steps } from '../base/turns.js';
import type { Formula } from '../problem/formula.js';
import type { Assignment, Lit } from '../problem/literals.js';
import type { Counters } from './engine.js';

/** What one solve has established about its formula, assumptions included. */
export interface Findings {
  /** The cost of the best model, whoever found it; null while there is none. */
  readonly upper: bigint | null;
  /** The model is over the formula's variables, and the receiver may keep it. */
  offerModel(model: Assignment): void;
  raiseLower(bound: bigint): void;
  /** The formula has no model. */
  refute(): void;
}

export interface Resident {
  /** Those of the latest solve. */
  readonly counters: Counters;
  /** It holds so much that is of no more use that a new search would be faster. */
  readonly isCluttered: boolean;
  /** After `refute`: assumptions that cannot all hold. Empty if the hard clauses alone cannot. */
  readonly failedAssumptions: readonly Lit[];
  /**
   * Runs until `findings` is settled, and may be dropped at any yield. The formula starts with the
   * clauses of earlier calls, whose soft weights may have changed. Its last `assumptionCount`
   * clauses are hard units for this call only. With `followsOn`, only the optimal models of the last
   * call count, which must have run to its end.
   */
  solve(formula: Formula, assumptionCount: number, findings: Findings, followsOn?: boolean): Steps;
}
