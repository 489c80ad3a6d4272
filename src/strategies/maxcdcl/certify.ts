/**
 * Justifies bounds by local cores, after Vandesande, Coll and Bogaerts. Each core is a clause by
 * unit propagation. Added to the gap by their weights, they give one inequality that prunes the
 * node, or forces what the node hardens.
 */
import { FALSE, type Trail } from '../../kernels/cdcl/trail.js';
import type { Fact, ProofLog } from '../../shared/engine/proof-log.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { CoreList } from './core-list.js';
import type { Objective } from './objective.js';

export class BoundProof {
  /** The facts behind the literals of the trail and the latest conflict, by rising level. */
  private readonly held: { readonly level: number; readonly fact: Fact }[] = [];
  private readonly clause: Lit[] = [];

  constructor(
    private readonly proof: ProofLog,
    private readonly trail: Trail,
  ) {}

  /** Lets unit propagation repeat a bound that rests on the cores whose reasons are all listed. */
  justify(cores: CoreList | undefined, isListed: Uint8Array): void {
    const { proof } = this;
    proof.deriveGap();
    if (!cores) return;
    const multiples = new Map<Fact, bigint>();
    for (let core = 0; core < cores.count; core++) {
      let at = cores.reasonStarts[core];
      const end = cores.reasonStarts[core + 1];
      while (at < end && isListed[cores.reasons[at] >> 1] === 1) at++;
      if (at === end) multiples.set(this.addCore(cores, core), BigInt(cores.weights[core]));
    }
    if (multiples.size === 0) return;
    this.hold(proof.addToGap(multiples));
    // The cores of the root may have given units, which a checker would lose with them.
    if (this.trail.level > 0) proof.discard([...multiples.keys()]);
  }

  /** For a core that becomes the reason of a literal. */
  keepCore(cores: CoreList, core: number): void {
    this.hold(this.addCore(cores, core));
  }

  /** The bound of the root is paid only at the end, since the nodes divide the weights anew. */
  justifyRoot(cores: CoreList, { lits, weights }: Objective): void {
    const { proof, trail } = this;
    const payments = new Map<Fact, bigint>();
    for (const lit of lits) {
      if (trail.values[lit] === FALSE)
        payments.set(proof.addClause([lit ^ 1]), BigInt(weights[lit]));
    }
    for (let core = 0; core < cores.count; core++) {
      payments.set(this.addCore(cores, core), BigInt(cores.weights[core]));
    }
    proof.beforeConclusion = () => payments.forEach((weight, fact) => proof.pay(fact, weight));
  }

  /** Drops the facts of the levels that the search has left. */
  release(): void {
    const { held, trail } = this;
    const kept = held.findLastIndex(({ level }) => level <= trail.level) + 1;
    if (kept < held.length) this.proof.discard(held.splice(kept).map(({ fact }) => fact));
  }

  private hold(fact: Fact): void {
    this.release();
    this.held.push({ level: this.trail.level, fact });
  }

  private addCore({ members, memberStarts, reasons, reasonStarts }: CoreList, core: number): Fact {
    const { clause } = this;
    clause.length = 0;
    for (let at = memberStarts[core]; at < memberStarts[core + 1]; at++)
      clause.push(members[at] ^ 1);
    for (let at = reasonStarts[core]; at < reasonStarts[core + 1]; at++) clause.push(reasons[at]);
    return this.proof.addClause(clause);
  }
}
