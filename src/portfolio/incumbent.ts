import { InternalError } from '../shared/base/errors.js';
import type { Evaluation } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';
import type { ByStatus, SolveResult } from './api.js';
import type { Statement } from './statement.js';

type Claims = Pick<SolveResult, 'status' | 'model' | 'cost' | 'foundBy' | 'falsified' | 'provedBy'>;

/** What a run has established about the problem as stated. Nothing gets in unchecked. */
export class Incumbent {
  model: Assignment | null = null;
  cost: bigint | null = null;
  foundBy: string | null = null;
  lowerBound: bigint;
  private falsified: number[] = [];
  private prover: string | null = null;
  private isRefuted = false;

  /** `onChange` hears of each better model and bound. */
  constructor(
    private readonly statement: Statement,
    private readonly onChange: () => void = () => undefined,
  ) {
    this.lowerBound = statement.leastCost;
  }

  get isSettled(): boolean {
    return this.isRefuted || this.cost === this.lowerBound;
  }

  get verdict(): ByStatus<Claims, 'model' | 'cost' | 'foundBy'> {
    const { model, cost, foundBy } = this;
    // A model of the least possible cost is its own proof.
    const provedBy = this.isSettled ? (this.prover ?? foundBy) : null;
    if (model === null || cost === null) {
      const status = this.isRefuted ? 'unsatisfiable' : 'unknown';
      return { status, model: null, cost: null, foundBy: null, falsified: [], provedBy };
    }
    const status = this.isSettled ? 'optimal' : 'feasible';
    const falsified = this.falsified.map((index) => index + 1);
    return { status, model, cost, foundBy: foundBy!, falsified, provedBy };
  }

  takeStart(): void {
    const { statement } = this;
    const model = statement.start?.slice(0, statement.varCount);
    if (!model) return;
    const evaluation = statement.evaluate(model);
    if (evaluation.brokenHard === undefined) this.keepIfBetter(model, evaluation, 'start');
    else statement.onBrokenStart?.(evaluation.brokenHard);
  }

  /** Values past the statement's variables are dropped. */
  takeModel(values: Assignment, finder: string, claimedCost?: bigint): void {
    const { statement } = this;
    const model = values.slice(0, statement.varCount);
    const evaluation = statement.evaluate(model);
    const { cost, brokenHard } = evaluation;
    if (brokenHard !== undefined) {
      const broken = `hard ${statement.member} ${brokenHard + 1}`;
      throw new InternalError(`the model of ${finder} breaks ${broken}`);
    }
    if (claimedCost !== undefined && cost > claimedCost) {
      throw new InternalError(`the model of ${finder} costs ${cost}, not ${claimedCost}`);
    }
    this.keepIfBetter(model, evaluation, finder);
  }

  takeLowerBound(bound: bigint, prover: string): void {
    if (bound <= this.lowerBound) return;
    this.lowerBound = bound;
    this.prover = prover;
    this.checkBounds();
    this.onChange();
  }

  takeRefutation(prover: string): void {
    this.isRefuted = true;
    this.prover = prover;
    this.checkBounds();
  }

  private keepIfBetter(model: Assignment, { cost, falsified }: Evaluation, finder: string): void {
    if (this.cost !== null && cost >= this.cost) return;
    this.model = model;
    this.cost = cost;
    this.falsified = falsified;
    this.foundBy = finder;
    this.checkBounds();
    this.onChange();
  }

  private checkBounds(): void {
    if (this.cost === null || (!this.isRefuted && this.lowerBound <= this.cost)) return;
    const claim = this.isRefuted ? 'that there is no model' : `a lower bound of ${this.lowerBound}`;
    throw new InternalError(
      `${this.prover} claims ${claim}, but ${this.foundBy} found a model of cost ${this.cost}`,
    );
  }
}
