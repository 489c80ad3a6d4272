/** Eliminates the variables along an order, and then gives them values in the opposite one. */
import { assert } from '../../shared/base/assert.js';
import type { Assignment } from '../../shared/problem/literals.js';
import type { Bucket } from './bucket.js';
import { MAX_WIDTH } from './engine.js';
import type { Order } from './order.js';
import { type Packed, packLiteral } from './packed-clauses.js';
import type { WeightedClauses } from './recoding.js';

/** What one step leaves for the first variable of its scope, whose own scope covers the others. */
interface Resolvents {
  readonly scope: Int32Array;
  readonly clauses: Int32Array;
  readonly weights: Float64Array;
}

const NO_CLAUSE = -1;
const WORK_PER_STEP = 400;

/** What the bits that decide the variable of a step take, one for each assignment of its scope. */
export const choiceBytes = (scope: Int32Array): number => Math.ceil(2 ** scope.length / 8);

export class Elimination {
  /** The weight of the empty clause. */
  cost = 0;

  /** The problem's clauses, in a linked list for the step of the earliest variable of each. */
  private readonly firstClauses: Int32Array;
  private readonly nextClauses: Int32Array;
  private readonly inherited = new Map<number, Resolvents[]>();
  /** By variable: its index in the scope of the current step. */
  private readonly indices: Uint8Array;
  /** By bit of an inherited clause: the same literal in the current scope. */
  private readonly translation = new Int32Array(2 * MAX_WIDTH);
  private readonly choices: Uint8Array;
  private choicesEnd = 0;
  private closedCount = 0;

  constructor(
    private readonly problem: WeightedClauses,
    private readonly order: Order,
    private readonly bucket: Bucket,
    totalChoiceBytes: number,
  ) {
    const { varCount, clauseCount, starts, lits } = problem;
    this.firstClauses = new Int32Array(varCount).fill(NO_CLAUSE);
    this.nextClauses = new Int32Array(clauseCount);
    this.indices = new Uint8Array(varCount);
    this.choices = new Uint8Array(totalChoiceBytes);
    for (let clause = 0; clause < clauseCount; clause++) {
      let step = varCount;
      for (let at = starts[clause]; at < starts[clause + 1]; at++)
        step = Math.min(step, order.steps[lits[at] >> 1]);
      this.nextClauses[clause] = this.firstClauses[step];
      this.firstClauses[step] = clause;
    }
  }

  /** Fills the bucket with the clauses of `step`. */
  open(step: number): void {
    assert(step === this.closedCount, 'variables are eliminated in order');
    const { bucket } = this;
    const scope = this.order.scopes[step];
    for (let i = 0; i < scope.length; i++) this.indices[scope[i]] = i;
    bucket.clear();
    bucket.work += WORK_PER_STEP;
    let clause = this.firstClauses[step];
    for (; clause !== NO_CLAUSE; clause = this.nextClauses[clause]) this.addOriginal(clause, step);
    for (const resolvents of this.inherited.get(step) ?? []) this.addInherited(resolvents);
    this.inherited.delete(step);
    bucket.prepare(scope.length);
  }

  close(step: number): void {
    this.closedCount++;
    const scope = this.order.scopes[step];
    this.bucket.markRowsNeedingTrue(this.choices, this.choicesEnd);
    this.choicesEnd += choiceBytes(scope);

    const { clauses, weights, count } = this.bucket.resolvents;
    if (count === 0) return;
    if (scope.length === 0) {
      this.cost += weights[0];
      return;
    }
    const heir = this.order.steps[scope[0]];
    assert(heir > step, 'resolvents go to a later step');
    const legacy = this.inherited.get(heir) ?? [];
    legacy.push({ scope, clauses: clauses.slice(0, count), weights: weights.slice(0, count) });
    this.inherited.set(heir, legacy);
  }

  /** A model that costs `cost`. */
  buildModel(): Assignment {
    const { variables, scopes } = this.order;
    assert(
      this.closedCount === variables.length && this.cost < Infinity,
      'there is a model to build',
    );
    const model = new Uint8Array(variables.length);
    for (let step = variables.length - 1, firstByte = this.choicesEnd; step >= 0; step--) {
      const scope = scopes[step];
      let row = 0;
      for (let i = 0; i < scope.length; i++) row |= model[scope[i]] << i;
      firstByte -= choiceBytes(scope);
      model[variables[step]] = (this.choices[firstByte + (row >> 3)] >> (row & 7)) & 1;
    }
    return model;
  }

  private addOriginal(clause: number, step: number): void {
    const { starts, lits, weights } = this.problem;
    const { positive, negative } = this.bucket;
    let side = positive;
    let packed: Packed = 0;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      const variable = lits[at] >> 1;
      const isNegative = lits[at] & 1;
      if (variable === this.order.variables[step]) side = isNegative ? negative : positive;
      else packed |= packLiteral(this.indices[variable], isNegative);
    }
    side.add(packed, weights[clause]);
  }

  private addInherited({ scope, clauses, weights }: Resolvents): void {
    const { translation } = this;
    const { positive, negative, resolvents } = this.bucket;
    for (let i = 1; i < scope.length; i++) {
      translation[i] = packLiteral(this.indices[scope[i]], 0);
      translation[MAX_WIDTH + i] = packLiteral(this.indices[scope[i]], 1);
    }
    for (let i = 0; i < clauses.length; i++) {
      const clause = clauses[i];
      let packed: Packed = 0;
      for (let rest = clause; rest !== 0; rest &= rest - 1)
        packed |= translation[31 - Math.clz32(rest & -rest)];
      if (clause & packLiteral(0, 0)) positive.add(packed, weights[i]);
      else if (clause & packLiteral(0, 1)) negative.add(packed, weights[i]);
      else resolvents.add(packed, weights[i]);
    }
  }
}
