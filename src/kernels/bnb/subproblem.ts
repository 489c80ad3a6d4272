/**
 * The formula at a node of the search tree. Assigning a variable rewrites the clauses that hold it,
 * so every clause of positive weight consists of unassigned literals only: whoever reads the
 * occurrence lists never meets a satisfied clause or a false literal.
 */
import { assert } from '../../shared/base/assert.js';
import type { Witness } from '../../shared/board/witness.js';
import { type Assignment, isTrue, type Lit } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import { type ClauseId, ClauseStore } from './clause-store.js';
import {
  BINARY,
  CLAUSE,
  ENTRY_WORDS,
  LISTS_PER_LIT,
  LONG,
  OTHER,
  TERNARY,
  THIRD,
} from './occurrences.js';

const CLAUSES_PER_SLICE = 10_000;

export class Subproblem extends ClauseStore {
  /** The first `freeCount` are the unassigned variables; the others follow, the latest first. */
  readonly vars: Int32Array;
  freeCount: number;
  /** The values of the assigned variables. */
  readonly model: Assignment;
  /** By variable: 1 while it is reserved for a cube, which no dominance rule may contradict. */
  readonly reserved: Uint8Array;
  /** Only in the checked build, and only if a test has given one. */
  witness: Witness | undefined;

  private readonly varPlaces: Int32Array;
  private readonly freeCounts: number[] = [];
  /** Literals that hard clauses have made necessary. */
  private readonly implied: number[] = [];
  private readonly remainder = new Int32Array(3);

  constructor(varCount: number, clauseCount: number, literalCount: number) {
    super(varCount, clauseCount, literalCount);
    this.vars = new Int32Array(varCount).map((_, variable) => variable);
    this.varPlaces = this.vars.slice();
    this.freeCount = varCount;
    this.model = new Uint8Array(varCount);
    this.reserved = new Uint8Array(varCount);
  }

  isFree(lit: Lit): boolean {
    return this.varPlaces[lit >> 1] < this.freeCount;
  }

  /**
   * Makes `lit` true for the subtree, and with it all that hard clauses imply. If they conflict,
   * the cost becomes `Infinity`.
   */
  assign(lit: Lit): void {
    const { implied } = this;
    this.assignOne(lit);
    while (implied.length > 0) {
      const next = implied.pop()!;
      if (this.isFree(next) && this.cost < Infinity) this.assignOne(next);
    }
  }

  /** Assigns a literal that every better model of this node has, unlike one fixed by dominance. */
  assignNecessary(lit: Lit): void {
    assert(this.mayRequire(lit), 'a necessary literal admits the witness');
    if (this.isFree(lit)) this.assign(lit);
    else if (!isTrue(this.model, lit)) this.addWeight(this.empty, Infinity);
  }

  /** Whether the node holds a witness that beats the best model. Dominance may have left it behind. */
  holdsWitness(): boolean {
    const { witness, vars, model } = this;
    if (!witness?.isBinding) return false;
    return vars.subarray(this.freeCount).every((it) => model[it] === witness.values[it]);
  }

  /** Whether demanding `lit` here keeps the witness, if the node holds it. */
  mayRequire(lit: Lit): boolean {
    return !this.holdsWitness() || isTrue(this.witness!.values, lit);
  }

  /** What the clauses of this node make an assignment pay. */
  costOf(model: Assignment): number {
    const { weights, starts, sizes, lits } = this;
    let cost = 0;
    for (let clause = 0; clause < this.clauseCount; clause++) {
      if (weights[clause] === 0) continue;
      const end = starts[clause] + sizes[clause];
      let at = starts[clause];
      while (at < end && !isTrue(model, lits[at])) at++;
      if (at === end) cost += weights[clause];
    }
    return cost;
  }

  /** Opens a level at the root, where all clauses count as new, for the subtree of `cube`. */
  enterCube(cube: Int32Array): void {
    this.reserved.fill(0);
    for (const lit of cube) this.reserved[lit >> 1] = 1;
    this.pushLevel();
    this.firstNew = this.empty + 1;
  }

  /** Assigns a literal of the cube like a decision, but on the level that is open. */
  replay(lit: Lit): void {
    this.firstNew = this.clauseCount;
    this.assign(lit);
  }

  override pushLevel(): void {
    super.pushLevel();
    this.freeCounts.push(this.freeCount);
  }

  override popLevel(): void {
    super.popLevel();
    this.freeCount = this.freeCounts.pop()!;
  }

  private assignOne(lit: Lit): void {
    assert(this.isFree(lit), 'a variable is assigned once');
    const { vars, varPlaces } = this;
    const variable = lit >> 1;
    const last = --this.freeCount;
    vars[varPlaces[variable]] = vars[last];
    varPlaces[vars[last]] = varPlaces[variable];
    vars[last] = variable;
    varPlaces[variable] = last;
    this.model[variable] = (lit & 1) ^ 1;
    this.removeSatisfied(lit);
    this.removeFalse(lit ^ 1);
  }

  private removeSatisfied(lit: Lit): void {
    const { entries, starts, ends } = this.occurrences;
    this.remove(lit);
    for (let list = LISTS_PER_LIT * lit; list < LISTS_PER_LIT * (lit + 1); list++) {
      while (ends[list] > starts[list]) this.remove(entries[ends[list] - ENTRY_WORDS + CLAUSE]);
    }
  }

  private removeFalse(lit: Lit): void {
    const { occurrences } = this;
    const { starts, ends } = occurrences;
    this.replace(lit, this.empty);

    for (const list = LISTS_PER_LIT * lit + BINARY; ends[list] > starts[list];) {
      const at = ends[list] - ENTRY_WORDS;
      const other = occurrences.entries[at + OTHER];
      this.replace(occurrences.entries[at + CLAUSE], other);
      if (this.weights[other] === Infinity) this.implied.push(other);
    }
    for (const list = LISTS_PER_LIT * lit + TERNARY; ends[list] > starts[list];) {
      const { entries } = occurrences;
      const at = ends[list] - ENTRY_WORDS;
      const binary = this.createBinary(entries[at + OTHER], entries[at + THIRD]);
      this.replace(entries[at + CLAUSE], binary);
    }
    for (const list = LISTS_PER_LIT * lit + LONG; ends[list] > starts[list];)
      this.removeFromLong(occurrences.entries[ends[list] - ENTRY_WORDS + CLAUSE], lit);
  }

  /** A clause that turns ternary gets a new number, so that it counts as new. */
  private removeFromLong(clause: ClauseId, lit: Lit): void {
    const { lits, remainder } = this;
    if (this.sizes[clause] > remainder.length + 1) return this.shorten(clause, lit);
    for (let at = this.starts[clause], size = 0; size < remainder.length; at++) {
      if (lits[at] !== lit) remainder[size++] = lits[at];
    }
    this.replace(clause, this.create(remainder, 0, remainder.length));
  }

  private replace(clause: ClauseId, successor: ClauseId): void {
    const weight = this.weights[clause];
    this.remove(clause);
    this.addWeight(successor, weight);
  }
}

/** The root of the search tree, built in slices from the clauses that it `keeps`. */
export function* loadSubproblem(
  { problem, bounds }: { problem: Problem; bounds?: { witness?: Witness } },
  keeps: (clause: number) => boolean = () => true,
): Generator<void, Subproblem, void> {
  const { varCount, clauseCount, starts, lits, weights } = problem;
  const root = new Subproblem(varCount, clauseCount, starts[clauseCount]);
  root.witness = bounds?.witness;
  for (let clause = 0; clause < clauseCount; clause++) {
    const size = starts[clause + 1] - starts[clause];
    if (keeps(clause)) root.addWeight(root.create(lits, starts[clause], size), weights[clause]);
    if ((clause + 1) % CLAUSES_PER_SLICE === 0) yield;
  }
  return root;
}
