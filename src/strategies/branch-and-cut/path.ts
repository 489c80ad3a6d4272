/** What holds at the current node: its branches, what propagation adds, and what costs rule out. */
import type { Formulation } from '../../kernels/lp/formulation.js';
import { type Lit, negative, positive } from '../../shared/problem/literals.js';
import { type DualBound, type Fixings, FREE } from './dual-bound.js';
import type { Context } from './engine.js';
import type { Node } from './frontier.js';
import type { Oracle, Slices } from './oracle.js';

export class Path {
  readonly fixings: Fixings;
  /** The literals of the node and its ancestors, as far as the SAT solver knows them. */
  given: Lit[] = [];

  constructor(
    private readonly program: Formulation,
    private readonly oracle: Oracle,
    private readonly context: Context,
  ) {
    this.fixings = new Int8Array(program.model.varCount);
  }

  /** Says whether the node is free of conflict. */
  *enter(node: Node): Slices<boolean> {
    const { oracle } = this;
    const nodes: Node[] = [];
    for (let at: Node | undefined = node; at; at = at.parent) nodes.push(at);
    const lits = nodes.reverse().flatMap((step) => step.lits);
    this.given = lits.filter((lit) => lit >> 1 < this.program.varCount);
    const units = oracle.units();
    const implied = yield* oracle.consequences(this.given);
    this.fixings.fill(FREE);
    return implied !== undefined && lits.concat(units, implied).every((lit) => this.fix(lit));
  }

  isFree(lit: Lit): boolean {
    return this.fixings[lit >> 1] === FREE;
  }

  /** Fixes each column whose other value would take a bound of the current node past `cutoff`. */
  fixByReducedCosts(node: Node, { value, reducedCosts }: DualBound, cutoff: number): void {
    const { program } = this;
    const { options, counters } = this.context;
    if (!options.fixing) return;
    reducedCosts.forEach((cost, column) => {
      const lit = cost > 0 ? negative(column) : positive(column);
      if (cost === 0 || !this.isFree(lit) || value + Math.abs(cost) <= cutoff) return;
      this.fix(lit);
      counters.fixings++;
      if (node.parent || program.removesModels || column >= program.varCount) {
        node.lits.push(lit);
      } else {
        this.oracle.learn([lit]);
        counters.fixedUnits++;
      }
    });
  }

  private fix(lit: Lit): boolean {
    if (this.fixings[lit >> 1] === (lit & 1)) return false;
    this.fixings[lit >> 1] = (lit & 1) ^ 1;
    return true;
  }
}
