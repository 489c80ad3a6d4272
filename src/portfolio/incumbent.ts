import { InputError, InternalError } from '../shared/base/errors.js';
import { evaluate, type Formula } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';
import type { Status } from './api.js';

/** What a run has established about the formula as read. Nothing gets in unchecked. */
export class Incumbent {
  model: Assignment | null = null;
  cost: bigint | null = null;
  falsified: number[] = [];
  foundBy: string | null = null;
  lowerBound = 0n;
  private prover: string | null = null;
  private isRefuted = false;

  get status(): Status {
    if (this.isRefuted) return 'unsatisfiable';
    if (this.cost === null) return 'unknown';
    return this.cost === this.lowerBound ? 'optimal' : 'feasible';
  }

  get isSettled(): boolean {
    return this.isRefuted || this.cost === this.lowerBound;
  }

  /** A model of cost 0 is its own proof. */
  get provedBy(): string | null {
    return this.isSettled ? (this.prover ?? this.foundBy) : null;
  }

  /** Takes the user's model, in which a fault is the user's. */
  takeStart(formula: Formula, values: ArrayLike<number>): Assignment {
    const fail = (cause: string): never => {
      throw new InputError(`the model to start from ${cause}`);
    };
    if (values.length !== formula.varCount) {
      fail(`has ${values.length} values for ${formula.varCount} variables`);
    }
    const model = Uint8Array.from(values, (value) =>
      value === 0 || value === 1 ? value : fail(`has the value ${value}; each must be 0 or 1`),
    );
    const { cost, brokenHard } = evaluate(formula, model);
    if (brokenHard !== undefined) fail(`breaks clause ${brokenHard + 1}, which is hard`);
    this.takeModel(formula, model, cost, 'start');
    return model;
  }

  takeModel(formula: Formula, model: Assignment, claimedCost: bigint, finder: string): void {
    const { cost, falsified, brokenHard } = evaluate(formula, model);
    if (brokenHard !== undefined) {
      throw new InternalError(`the model of ${finder} breaks hard clause ${brokenHard + 1}`);
    }
    if (cost > claimedCost) {
      throw new InternalError(`the model of ${finder} costs ${cost}, not ${claimedCost}`);
    }
    if (this.cost !== null && cost >= this.cost) return;
    this.model = model;
    this.cost = cost;
    this.falsified = falsified;
    this.foundBy = finder;
    this.checkBounds();
  }

  takeLowerBound(bound: bigint, prover: string): void {
    if (bound <= this.lowerBound) return;
    this.lowerBound = bound;
    this.prover = prover;
    this.checkBounds();
  }

  takeRefutation(prover: string): void {
    this.isRefuted = true;
    this.prover = prover;
    this.checkBounds();
  }

  private checkBounds(): void {
    if (this.cost === null || (!this.isRefuted && this.lowerBound <= this.cost)) return;
    const claim = this.isRefuted ? 'that there is no model' : `a lower bound of ${this.lowerBound}`;
    throw new InternalError(
      `${this.prover} claims ${claim}, but ${this.foundBy} found a model of cost ${this.cost}`,
    );
  }
}
