/**
 * Makes cores smaller. A small core gives a small totalizer and leaves more literals for other
 * cores, and that decides how hard all later calls are.
 */
import type { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import type { Incumbent } from './incumbent.js';
import type { Objective } from './objective.js';

type Shrinking = Generator<void, Lit[], void>;

const MAX_TRIMS = 3;
/** Minimisation alone deals with smaller cores as quickly. */
const MIN_TRIMMED_SIZE = 10;
/** Minimising a core may take as many conflicts as this many calls that use up theirs. */
const PROBES_PER_CORE = 10;
/**
 * The work after which a call without conflicts is taken to be satisfiable. It grows with the
 * conflicts so far: an easy problem has many cores to get through, a hard one needs the best.
 */
const MIN_PATIENCE = 200;
const MAX_PATIENCE = 3000;
const CONFLICTS_PER_PATIENCE = 8;

export class CoreShrinker {
  constructor(
    private readonly solver: SatSolver,
    private readonly objective: Objective,
    private readonly incumbent: Incumbent,
    private readonly context: Context,
  ) {}

  /** The result is empty if the solver turns out to be inconsistent. */
  *shrink(core: Lit[]): Shrinking {
    const { trimCores, minimizeCores } = this.context.options;
    const trimmed = trimCores ? yield* this.trim(core) : core;
    return minimizeCores ? yield* this.minimize(trimmed) : trimmed;
  }

  /** Whether a short search shows that `lits` cannot all hold. If so, the solver has a core. */
  *refutes(lits: readonly Lit[]): Generator<void, boolean, void> {
    const { solver, context } = this;
    const earned = Math.floor(solver.conflicts / CONFLICTS_PER_PATIENCE);
    const patience = Math.min(MIN_PATIENCE + earned, MAX_PATIENCE);
    const answer = yield* solver.probe(lits, context.options.probeConflicts, patience);
    if (answer === 'sat') this.incumbent.offerIfPromising();
    return answer === 'unsat';
  }

  private *trim(found: Lit[]): Shrinking {
    const { solver } = this;
    const { counters, random } = this.context;
    let core = found;
    for (let round = 0; round < MAX_TRIMS && core.length >= MIN_TRIMMED_SIZE; round++) {
      const order = [...core];
      random.shuffle(order);
      if (!(yield* this.refutes(order)) || solver.core.length === core.length) break;
      counters.trimmedLiterals += core.length - solver.core.length;
      core = solver.core;
    }
    return core;
  }

  /** Light literals are tried first, since the lightest that stays sets the core's weight. */
  private *minimize(core: Lit[]): Shrinking {
    const { solver } = this;
    const { options, counters } = this.context;
    const conflictLimit = solver.conflicts + PROBES_PER_CORE * options.probeConflicts;
    const needed: Lit[] = [];
    let untried = core.toSorted(this.objective.heaviestFirst);
    while (untried.length > 0 && needed.length + untried.length > 1) {
      if (solver.conflicts >= conflictLimit) break;
      const [candidate] = untried.splice(-1);
      if (yield* this.refutes(untried.concat(needed))) {
        if (solver.inconsistent) return [];
        const involved = new Set(solver.core);
        untried = untried.filter((lit) => involved.has(lit));
      } else {
        needed.push(candidate);
      }
    }
    counters.minimizedCoreLiterals += core.length - needed.length - untried.length;
    return untried.concat(needed);
  }
}
