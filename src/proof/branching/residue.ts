/** What is left of a derivation's clauses in its current case, laid out for unit propagation. */
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { ClauseId } from '../checker/ledger.js';
import { lighter, type Weight } from '../checker/weights.js';
import type { Derivation } from '../derivation.js';
import { NONE, Propagation } from '../propagation.js';

export class Residue extends Propagation {
  /** By clause: its number in the proof, and the weight that no core has claimed. */
  readonly ids: ClauseId[] = [];
  readonly spare: Weight[] = [];
  private readonly open: Int32Array;
  /** By literal: the binary clause that it makes with the literal being looked at. */
  private readonly binaryWith: Int32Array;

  constructor(readonly proof: Derivation) {
    const { varCount } = proof.formula;
    super(varCount);
    this.open = new Int32Array(varCount);
    this.binaryWith = new Int32Array(2 * varCount).fill(NONE);
  }

  /** Starts afresh from those of `ids` that are neither used up nor true. */
  load(ids: readonly ClauseId[]): void {
    this.clear();
    for (const id of ids) this.admit(id);
  }

  liveIds(): ClauseId[] {
    const ids: ClauseId[] = [];
    for (let clause = 0; clause < this.clauseCount; clause++) {
      if (this.proof.isLive(this.ids[clause])) ids.push(this.ids[clause]);
    }
    return ids;
  }

  /** Takes in the soft clauses that the steps since clause `first` have made. */
  admitFrom(first: ClauseId): void {
    const { weights } = this.proof;
    for (let id = first; id < weights.length; id++) if (weights[id] !== 'hard') this.admit(id);
  }

  claim(clause: number, weight: Weight): void {
    const spare = this.spare[clause];
    if (spare === 'hard' || weight === 'hard') return;
    this.spare[clause] = spare - weight;
    if (spare === weight) this.enabled[clause] = 0;
  }

  /** Turns each pair (a or b), (a or not b) into the unit a, which costs no compensation. */
  resolveNeighbours(): void {
    const { firstOccurrence, binaryWith, proof } = this;
    for (let lit = 0; lit < firstOccurrence.length; lit++) {
      const first = firstOccurrence[lit];
      for (let at = first; at !== NONE; at = this.nextOccurrence[at]) {
        const other = this.partner[at];
        const clause = this.owner[at];
        if (other === NO_LIT || this.enabled[clause] === 0) continue;
        binaryWith[other] = clause;
        const neighbour = binaryWith[other ^ 1];
        if (neighbour === NONE || this.enabled[neighbour] === 0) continue;
        const weight = lighter(this.spare[clause], this.spare[neighbour]);
        this.claim(clause, weight);
        this.claim(neighbour, weight);
        this.admit(proof.resolve(weight, this.ids[clause], this.ids[neighbour]));
        proof.count('neighbours');
      }
      for (let at = first; at !== NONE; at = this.nextOccurrence[at]) {
        if (this.partner[at] !== NO_LIT) binaryWith[this.partner[at]] = NONE;
      }
    }
  }

  /** An empty clause is collected, and a unit is folded into its like. */
  private admit(id: ClauseId): void {
    const { proof, open } = this;
    const { holds } = proof;
    const weight = proof.weights[id];
    if (weight === 0n) return;
    let size = 0;
    for (const lit of proof.clauses[id]) {
      if (holds[lit] === 1) return;
      if (holds[lit ^ 1] === 0) open[size++] = lit;
    }
    if (size === 0) {
      if (!proof.isClosed) proof.collect(id);
    } else if (size > 1 || !this.foldUnit(open[0], id, weight)) {
      const clause = this.add(open, size);
      this.ids[clause] = id;
      this.spare[clause] = weight;
    }
  }

  private foldUnit(lit: Lit, id: ClauseId, weight: Weight): boolean {
    const unit = this.unitOf[lit];
    if (unit === NONE) return false;
    const spare = this.spare[unit];
    if (spare === 'hard') return true;
    if (weight === 'hard') return false;
    this.proof.fold(this.ids[unit], id);
    this.spare[unit] = spare + weight;
    this.enabled[unit] = 1;
    return true;
  }
}
