/** The two uses of the simulation: the lower bound of a node, and soft probing at the root. */
import { BINARY } from '../../kernels/bnb/occurrences.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { assert } from '../../shared/base/assert.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import { Refutation } from './refutation.js';
import { NO_SOFT_CLAUSE, Simulation } from './simulation.js';

const ALL_LAYERS = 2 ** 30 - 1;
/** The probed literal, and two layers of its consequences. */
const PROBE_LAYERS = 3;
/** Probing must not fill the formula with long clauses, whatever the bound may do. */
const LARGEST_PROBE_RESOLVENT = 3;

export class Inference {
  private readonly simulation: Simulation;
  private readonly refutation: Refutation;
  private readonly options: Context['options'];
  private readonly counters: Context['counters'];
  /** The unit clauses of this node that may have spare weight. */
  private readonly units: Int32Array;
  private unitCount = 0;
  /** Resolution can bring back light clauses for as long as the weights last; subtraction cannot. */
  private resolutionsLeft = 0;

  constructor(
    private readonly solver: Solver,
    private readonly formula: Subproblem,
    { options, counters }: Pick<Context, 'options' | 'counters'>,
  ) {
    this.simulation = new Simulation(solver, formula);
    this.refutation = new Refutation(this.simulation);
    this.options = options;
    this.counters = counters;
    this.units = new Int32Array(formula.varCount);
  }

  /** Starts a bound: turns opposite unit clauses into cost, and lists those that remain. */
  resolveUnits(): void {
    const { formula, units } = this;
    const { vars, weights, freeCount } = formula;
    let count = 0;
    for (let i = 0; i < freeCount; i++) {
      const lit = vars[i] << 1;
      const common = Math.min(weights[lit], weights[lit ^ 1]);
      if (common > 0) {
        formula.addWeight(lit, -common);
        formula.addWeight(lit ^ 1, -common);
        formula.addWeight(formula.empty, common);
      }
      if (weights[lit] > 0) units[count++] = lit;
      else if (weights[lit ^ 1] > 0) units[count++] = lit ^ 1;
    }
    this.unitCount = count;
    this.resolutionsLeft = formula.clauseCount;
    formula.work += 2 * freeCount;
  }

  /** Adds one more refutation to the lower bound, and says whether there was one. */
  improveBound(): boolean {
    const { simulation, refutation, units, counters } = this;
    const { spare } = this.formula;
    let count = 0;
    for (let i = 0; i < this.unitCount; i++) {
      const lit = units[i];
      if (spare[lit] === 0) continue;
      units[count++] = lit;
      simulation.assume(lit, lit);
    }
    this.unitCount = count;
    this.formula.work += 2 * count;
    if (!this.refutes(ALL_LAYERS)) return false;

    if (
      refutation.largestResolvent <= this.options.largestResolvent &&
      this.resolutionsLeft-- > 0
    ) {
      refutation.resolve();
      counters.resolvedRefutations++;
    } else {
      refutation.subtract();
      counters.subtractedRefutations++;
    }
    return true;
  }

  /**
   * Derives unit clauses against `lit`. A hard one goes to the solver, which must then propagate.
   */
  probe(lit: Lit): void {
    const { refutation, formula } = this;
    assert(this.solver.trail.level === 0, 'what probing derives holds at the root');
    // Compensation clauses can make the literal fail again, so the rounds are counted.
    for (let left = 1 + formula.occurrences.count(lit ^ 1, BINARY); left > 0; left--) {
      this.simulation.assume(lit, NO_SOFT_CLAUSE);
      if (!this.refutes(PROBE_LAYERS)) return;
      const isHard = refutation.weight === Infinity;
      if (!isHard && refutation.largestResolvent > LARGEST_PROBE_RESOLVENT) return;
      this.counters.probedUnits++;
      assert(!isHard || formula.mayRequire(lit ^ 1), 'a probed unit admits the witness');
      if (isHard) return this.solver.addClause([lit ^ 1]);
      refutation.resolve();
    }
  }

  /** Propagates what has been assumed, traces the conflict if there is one, and undoes it all. */
  private refutes(layers: number): boolean {
    const found = this.simulation.findsConflict(layers);
    if (found) this.refutation.trace();
    this.simulation.undo();
    return found;
  }
}
