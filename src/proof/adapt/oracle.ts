/**
 * Resolution refutations from the CDCL kernel. The kernel only reports the clauses that it learns;
 * replaying each by unit propagation recovers its steps, so ordinary solving pays nothing for this.
 */
import { CDCL_COUNTERS, CDCL_OPTIONS, type CdclCounters } from '../../kernels/cdcl/options.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { InternalError } from '../../shared/base/errors.js';
import { type Assignment, type Lit, negate } from '../../shared/problem/literals.js';
import { withDefaults } from '../../shared/engine/options.js';
import type { Steps } from '../../shared/base/turns.js';
import { covers, type Weight } from '../checker/weights.js';
import type { Derivation } from '../derivation.js';
import { NONE, Propagation } from '../propagation.js';
import { type Leaf, type Line, Refutation, resolventOf } from './refutation.js';

/** The kernel's work is this many times cheaper than a unit of a derivation's effort. */
const WORK_PER_EFFORT = 8;

export function newSolver(varCount: number): SatSolver {
  const counters = Object.fromEntries(Object.keys(CDCL_COUNTERS).map((name) => [name, 0]));
  const options = withDefaults(CDCL_OPTIONS);
  return new SatSolver(varCount, { options, counters: counters as CdclCounters });
}

/**
 * A refutation or a model of the clauses that have at least `weight`, once the literals of
 * `context` are false. The lines of the refutation leave those literals out.
 */
export function* refute(
  proof: Derivation,
  weight: Weight,
  context: ReadonlySet<Lit> = new Set(),
): Steps<Refutation | Assignment> {
  const leaves = leavesOf(proof, weight, context);
  const empty = leaves.find(({ lits }) => lits.length === 0);
  if (empty) return new Refutation(empty);
  const replay = new Replay(proof.formula.varCount, leaves);
  const direct = replay.refutation();
  if (direct) return direct;

  // As assumptions, soft units stay out of the learnt clauses, and each is used only once.
  const solver = newSolver(proof.formula.varCount);
  const lemmas: Lit[][] = [];
  const assumed: number[] = [];
  solver.onLearnt = (lits) => lemmas.push([...lits]);
  leaves.forEach(({ id, lits }, index) => {
    if (lits.length === 1 && proof.weights[id] !== 'hard') assumed.push(index);
    else solver.addClause(lits);
  });
  const solving = solver.solve(assumed.map((index) => leaves[index].lits[0]));
  const { effort } = proof;
  let turn = solving.next();
  for (; ; turn = solving.next()) {
    proof.effort = effort + solver.work / WORK_PER_EFFORT;
    if (turn.done) break;
    yield;
  }
  if (turn.value === 'sat') return solver.model;

  for (const index of assumed) replay.enabled[index] = 0;
  for (const lemma of lemmas) {
    const { work } = replay;
    const goesOn = replay.learn(lemma);
    proof.effort += (replay.work - work) / WORK_PER_EFFORT;
    if (!goesOn) break;
    yield;
  }
  for (const index of assumed) replay.enabled[index] = 1;
  return replay.refutation() ?? lost();
}

function leavesOf(proof: Derivation, weight: Weight, context: ReadonlySet<Lit>): Leaf[] {
  const leaves: Leaf[] = [];
  proof.effort += proof.formula.varCount + proof.clauses.length / WORK_PER_EFFORT;
  proof.clauses.forEach((clause, id) => {
    const held = proof.weights[id];
    // Derived hard clauses are mostly the middle steps of lemmas, and add nothing new.
    if (!covers(held, weight) || (held === 'hard' && id >= proof.formula.clauseCount)) return;
    proof.effort += clause.length;
    if (context.size === 0) leaves.push({ id, lits: clause });
    else if (!clause.some((lit) => context.has(negate(lit)))) {
      leaves.push({ id, lits: clause.filter((lit) => !context.has(lit)) });
    }
  });
  return leaves;
}

function lost(): never {
  throw new InternalError('a learnt clause does not follow by unit propagation');
}

class Replay extends Propagation {
  /** By clause after the leaves: the conflict and the reasons that it is resolved from. */
  private readonly chains: number[][] = [];

  constructor(
    varCount: number,
    private readonly leaves: readonly Leaf[],
  ) {
    super(varCount);
    for (const { lits } of leaves) this.add(lits);
  }

  /** Adds the part of `lemma` that its conflict needs. Returns false if that is nothing. */
  learn(lemma: readonly Lit[]): boolean {
    const chain = this.conflictChain(lemma) ?? lost();
    if (this.assumptions.length === 0) return false;
    this.add(this.assumptions.map(negate));
    this.chains.push(chain);
    return true;
  }

  /** Undefined unless unit propagation refutes the clauses. Only the lemmas it needs are built. */
  refutation(): Refutation | undefined {
    const last = this.conflictChain([]);
    if (!last) return undefined;
    const { leaves, chains } = this;
    const needed = new Set(last);
    for (const clause of needed) {
      if (clause >= leaves.length) chains[clause - leaves.length].forEach((c) => needed.add(c));
    }
    const lines = new Map<number, Line>();
    const build = (chain: number[]): Line => chain.map((c) => lines.get(c)!).reduce(resolventOf);
    for (const clause of Int32Array.from(needed).sort()) {
      lines.set(clause, leaves[clause] ?? build(chains[clause - leaves.length]));
    }
    return new Refutation(build(last));
  }

  private conflictChain(falsified: readonly Lit[]): number[] | undefined {
    this.undo(0);
    for (const lit of falsified) this.assign(negate(lit));
    const conflict = this.propagateUnits();
    return conflict === NONE ? undefined : [conflict, ...this.explain([conflict])];
  }
}
