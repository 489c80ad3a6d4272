/**
 * What searches on one solver leave to the next. Cores and at-most-one groups do not depend on
 * weights, so a search pays for the old ones again at its own weights before it looks for new ones.
 */
import type { Lit } from '../../shared/problem/literals.js';
import type { SatSolver } from '../cdcl/sat-solver.js';
import { LastingDefinitions } from './definitions.js';
import type { Objective } from './objective.js';
import type { Core, Slices } from './setup.js';

/** A core that has not fitted for this many searches is forgotten. */
const CORE_LIFETIME = 16;
const WORK_PER_LITERAL = 10;

export class CoreLibrary {
  readonly definitions: LastingDefinitions;
  /** Undefined until a search has looked for them. */
  atMostOnes: Lit[][] | undefined;
  /** How many cores fitted the latest search. */
  reusedCount = 0;

  /** In the order of their finding, each with the last search that paid for it. */
  private readonly lastUses = new Map<Core, number>();
  private searchCount = 0;

  constructor(private readonly solver: SatSolver) {
    this.definitions = new LastingDefinitions(solver);
  }

  readonly keep = (core: Core): void => void this.lastUses.set(core, this.searchCount);

  *replay(objective: Objective, conditions: ReadonlySet<Lit>): Slices {
    const { solver, lastUses } = this;
    this.searchCount++;
    this.reusedCount = 0;
    for (const [core, lastUse] of lastUses) {
      const fits =
        core.conditions.every((lit) => conditions.has(lit)) &&
        core.lits.every((lit) => objective.weightOf(lit) > 0n);
      if (fits) {
        objective.relax(objective.pay(core));
        this.reusedCount++;
      } else if (this.searchCount - lastUse > CORE_LIFETIME) {
        lastUses.delete(core);
      }
      solver.charge(WORK_PER_LITERAL * core.lits.length);
      if (solver.endsSlice()) yield;
    }
  }
}
