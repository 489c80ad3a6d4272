/** What a core-guided search needs from its caller. */
import type { Random } from '../../shared/base/random.js';
import type { Team } from '../../shared/board/team.js';
import type { Witness } from '../../shared/board/witness.js';
import type { Assignment, Lit } from '../../shared/problem/literals.js';
import type { CoreLibrary } from './library.js';
import type { CoreCounters, CoreOptions } from './options.js';

/** Work that yields after each slice. */
export type Slices<Result = void> = Generator<void, Result, void>;

/** While all the `conditions` hold, one of the soft literals `lits` is false. */
export interface Core {
  readonly lits: readonly Lit[];
  readonly conditions: readonly Lit[];
  /** Another thread found it. */
  readonly isImported?: boolean;
}

/** Where bounds and models go. A view of the board is one. */
export interface CoreBounds {
  /** The cost of the best model, or more than any cost while there is none. */
  readonly exactUpper: bigint;
  /** Only if the soft literals are those of the witness's problem, as they were loaded. */
  readonly witness?: Witness | undefined;
  /** The model is over the solver's variables, and valid only during the call. */
  offerModel(model: Assignment): void;
  /** Every model that is better than the best one costs at least `bound`. */
  raiseLower(bound: bigint): void;
}

/** An engine's context is one, if its tables include those of `options.ts`. */
export interface CoreSetup {
  readonly options: CoreOptions;
  readonly counters: CoreCounters;
  readonly random: Random;
  readonly bounds: CoreBounds;
  /** Is told of each core. */
  readonly team?: Team | undefined;
  /** Literals that every model must satisfy, although the solver has no clause that says so. */
  readonly conditions?: readonly Lit[];
  /** What earlier searches on the same solver found. This one starts from it, and adds to it. */
  readonly library?: CoreLibrary;
}
