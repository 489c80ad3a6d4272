/** Looks for a better core in other orders of the assumptions, as Avellaneda's EvalMaxSAT does. */
import type { Lit } from '../../shared/problem/literals.js';
import type { Objective } from './objective.js';
import type { Oracle } from './oracle.js';
import type { Core, CoreSetup, Slices } from './setup.js';
import type { CoreShrinker } from './shrink.js';

/** A core this small is as good as any. */
const MAX_UNRIVALLED_SIZE = 3;
/** An easy problem has many cores to get through, and any will do. */
const MIN_CONFLICTS_FOR_CHOICE = 15_000;
/** The search for rivals gets twice the conflicts that the core took, within these limits. */
const MIN_CHOICE_CONFLICTS = 40;
const MAX_CHOICE_CONFLICTS = 2000;
/** Each try makes all the assumptions again, and this many cost about as much as one conflict. */
const ASSUMPTIONS_PER_CONFLICT = 40;

export class CoreChooser {
  constructor(
    private readonly oracle: Oracle,
    private readonly objective: Objective,
    private readonly shrinker: CoreShrinker,
    private readonly setup: CoreSetup,
  ) {}

  /** The best of `first`, which took `conflicts` to find, and its rivals among `assumptions`. */
  *choose(first: Core, assumptions: readonly Lit[], conflicts: number): Slices<Core> {
    const { solver } = this.oracle;
    const { options, counters, random } = this.setup;
    const budget = Math.min(Math.max(2 * conflicts, MIN_CHOICE_CONFLICTS), MAX_CHOICE_CONFLICTS);
    if (solver.conflicts < MIN_CONFLICTS_FOR_CHOICE) return first;
    if (assumptions.length > ASSUMPTIONS_PER_CONFLICT * budget) return first;

    const conflictLimit = solver.conflicts + budget;
    const order = [...assumptions];
    let best = first;
    for (let tries = options.coreChoices; tries > 0 && solver.conflicts < conflictLimit; tries--) {
      if (best.lits.length <= MAX_UNRIVALLED_SIZE) break;
      random.shuffle(order);
      const found = yield* this.oracle.probe(order, conflictLimit - solver.conflicts);
      if (!found) break;
      const rival = options.minimizeCores ? yield* this.shrinker.minimize(found) : found;
      if (this.betterFirst(rival, best) < 0) best = rival;
    }
    if (best !== first) counters.chosenCores++;
    return best;
  }

  /** A comparison for sorting: the better core has fewer literals for the weight that it pays. */
  readonly betterFirst = ({ lits: one }: Core, { lits: other }: Core): number => {
    const { objective } = this;
    if (one.length === 0 || other.length === 0) return one.length - other.length;
    return Number(
      BigInt(one.length) * objective.leastWeightOf(other) -
        BigInt(other.length) * objective.leastWeightOf(one),
    );
  };
}
