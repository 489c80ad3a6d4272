/**
 * Turns "the cost here is too high" into a clause that the trail falsifies: the falsified soft
 * literals and the reasons of the cores. It is the conflict of a pruned node, and the one reason
 * of all the literals that a node hardens.
 */
import type { ClauseRef } from '../../kernels/cdcl/clauses.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { FALSE } from '../../kernels/cdcl/trail.js';
import { assert } from '../../shared/base/assert.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { BoundProof } from './certify.js';
import type { CoreList } from './core-list.js';
import type { Objective } from './objective.js';

export class Explainer {
  private readonly lits: Int32Array;
  private size = 0;
  private readonly isListed: Uint8Array;

  constructor(
    private readonly solver: Solver,
    private readonly objective: Objective,
    private readonly proof?: BoundProof,
  ) {
    this.lits = new Int32Array(objective.varCapacity);
    this.isListed = new Uint8Array(objective.varCapacity);
  }

  /** The literals of the last explanation. */
  get clause(): Int32Array {
    return this.lits.subarray(0, this.size);
  }

  /**
   * Cores and falsified literals of weight up to `surplus` in all are left out, the latest first.
   * `guard` stands for the trial bound if one is in force, and is `NO_LIT` otherwise.
   */
  explain(cores: CoreList | undefined, surplus: number, guard: Lit): ClauseRef {
    const { weights, falsified, falsifiedCount } = this.objective;
    const { solver, lits, isListed } = this;
    assert(surplus >= 0, 'the bound is reached');
    this.size = 0;
    if (guard !== NO_LIT) this.add(guard ^ 1);
    let spare = cores ? this.addReasons(cores, surplus) : surplus;
    for (let i = falsifiedCount - 1; i >= 0; i--) {
      const lit = falsified[i];
      if (solver.trail.levels[lit >> 1] === 0) break;
      if (weights[lit] <= spare && isListed[lit >> 1] === 0) spare -= weights[lit];
      else this.add(lit);
    }
    this.proof?.justify(cores, isListed);
    for (let i = 0; i < this.size; i++) isListed[lits[i] >> 1] = 0;
    solver.charge(this.size);
    return solver.clauses.addTemporary(lits, this.size);
  }

  /** Returns what is left of `surplus`. */
  private addReasons({ count, weights, reasons, reasonStarts }: CoreList, surplus: number): number {
    let spare = surplus;
    for (let core = count - 1; core >= 0; core--) {
      const end = reasonStarts[core + 1];
      if (reasonStarts[core] === end) continue;
      if (weights[core] <= spare) spare -= weights[core];
      else for (let at = reasonStarts[core]; at < end; at++) this.add(reasons[at]);
    }
    return spare;
  }

  private add(lit: Lit): void {
    assert(this.solver.trail.values[lit] === FALSE, 'the trail falsifies an explanation');
    if (this.isListed[lit >> 1] === 1) return;
    this.isListed[lit >> 1] = 1;
    this.lits[this.size++] = lit;
  }
}
