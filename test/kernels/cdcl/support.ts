import {
  CDCL_COUNTERS,
  CDCL_OPTIONS,
  type CdclOptions,
} from '../../../src/kernels/cdcl/options.js';
import { SatSolver } from '../../../src/kernels/cdcl/sat-solver.js';
import type { SolverSetup } from '../../../src/kernels/cdcl/solver.js';
import { zeroCounters } from '../../../src/shared/engine/engine.js';
import { fromDimacs } from '../../../src/shared/problem/literals.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { Random } from '../../../src/shared/base/random.js';
import { type Clause, randomClauses, varCountOf } from '../../support/instances.js';

export const litsOf = ([, ...lits]: Clause) => lits.map(fromDimacs);

/** A solver that holds `clauses` as hard ones, whatever their weights. */
export function solverFor(
  clauses: Clause[],
  options: Partial<CdclOptions> = {},
  setup: Partial<SolverSetup> = {},
) {
  const counters = zeroCounters(CDCL_COUNTERS);
  const solver = new SatSolver(varCountOf(clauses), {
    options: withDefaults(CDCL_OPTIONS, options),
    counters,
    ...setup,
  });
  for (const clause of clauses) solver.addClause(litsOf(clause));
  return { solver, counters };
}

export const random3Sat = (varCount: number, density: number, seed: number) =>
  randomClauses(new Random(seed), varCount, Math.round(density * varCount), 3, () => 'h');

/** Follows a solver's hooks, and throws at a clause that unit propagation does not confirm. */
export class ProofChecker {
  private readonly clauses: number[][] = [];
  forgotten = 0;
  isRefuted = false;

  constructor(solver: SatSolver) {
    solver.onLearnt = (lits) => {
      if (!this.follows([...lits])) throw new Error(`${lits} does not follow by propagation`);
      this.add([...lits]);
      this.isRefuted ||= lits.length === 0;
    };
    let units = 0;
    solver.onForgotten = (lits) => {
      while (units < solver.trail.rootSize())
        solver.onLearnt!(Int32Array.of(solver.trail.lits[units++]));
      const index = this.clauses.findLastIndex(
        (clause) => clause.length === lits.length && clause.every((lit) => lits.includes(lit)),
      );
      if (index < 0) throw new Error(`${lits} is forgotten but was never learnt`);
      this.clauses.splice(index, 1);
      this.forgotten++;
    };
  }

  add(lits: number[]) {
    this.clauses.push([...new Set(lits)]);
  }

  private follows(lemma: number[]): boolean {
    const falsified = new Set(lemma);
    for (let before = -1; before < falsified.size;) {
      before = falsified.size;
      for (const clause of this.clauses) {
        if (clause.some((lit) => falsified.has(lit ^ 1))) continue;
        const open = clause.filter((lit) => !falsified.has(lit));
        if (open.length === 0) return true;
        if (open.length === 1) falsified.add(open[0] ^ 1);
      }
    }
    return false;
  }
}

/** Options under which all maintenance comes within a few conflicts. */
export const HURRIED = {
  reduceInterval: 1,
  modeInterval: 1,
  inprocessInterval: 1,
  inprocessEffort: 100,
  rephaseInterval: 1,
  walkEffort: 20,
  longestJump: 1,
};
