/**
 * Makes cores smaller. A small core gives a small totalizer and leaves more literals for other
 * cores, and that decides how hard all later calls are.
 */
import type { Lit } from '../../shared/problem/literals.js';
import type { Objective } from './objective.js';
import type { Oracle } from './oracle.js';
import type { Core, CoreSetup, Slices } from './setup.js';

const MAX_TRIMS = 3;
/** Minimisation alone deals with smaller cores as quickly. */
const MIN_TRIMMED_SIZE = 10;
/** Minimising a core may take as many conflicts as this many calls that use up theirs. */
const PROBES_PER_CORE = 10;

export class CoreShrinker {
  constructor(
    private readonly oracle: Oracle,
    private readonly objective: Objective,
    private readonly setup: CoreSetup,
  ) {}

  *shrink(core: Core): Slices<Core> {
    const { trimCores, minimizeCores } = this.setup.options;
    const trimmed = trimCores ? yield* this.trim(core) : core;
    return minimizeCores ? yield* this.minimize(trimmed) : trimmed;
  }

  private *trim(found: Core): Slices<Core> {
    const { options, counters, random } = this.setup;
    let core = found;
    for (let round = 0; round < MAX_TRIMS && core.lits.length >= MIN_TRIMMED_SIZE; round++) {
      const order = [...core.lits];
      random.shuffle(order);
      const smaller = yield* this.oracle.probe(order, options.probeConflicts);
      if (!smaller || smaller.lits.length === order.length) break;
      counters.trimmedLiterals += order.length - smaller.lits.length;
      core = smaller;
    }
    return core;
  }

  /** Light literals are tried first, since the lightest that stays sets the core's weight. */
  *minimize(found: Core): Slices<Core> {
    const { solver } = this.oracle;
    const { options, counters } = this.setup;
    const conflictLimit = solver.conflicts + PROBES_PER_CORE * options.probeConflicts;
    const needed: Lit[] = [];
    let core = found;
    let untried = core.lits.toSorted(this.objective.heaviestFirst);
    while (untried.length > 0 && core.lits.length > 1 && solver.conflicts < conflictLimit) {
      const [candidate] = untried.splice(-1);
      const smaller = yield* this.oracle.probe(untried.concat(needed), options.probeConflicts);
      if (smaller) {
        core = smaller;
        const involved = new Set(core.lits);
        untried = untried.filter((lit) => involved.has(lit));
      } else {
        needed.push(candidate);
      }
    }
    counters.minimizedCoreLiterals += found.lits.length - core.lits.length;
    return core;
  }
}
