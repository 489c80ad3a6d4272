/** The bounds of the part at hand and the optima of the solved ones, as they add up on the board. */
import type { CoreBounds } from '../../kernels/cores/setup.js';
import { assert } from '../../shared/base/assert.js';
import { least } from '../../shared/base/bigints.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import type { Bounds } from '../../shared/board/bounds.js';
import type { Assignment } from '../../shared/problem/literals.js';
import { costOf } from '../../shared/problem/problem.js';
import type { NormalForm } from '../../simplify/normal-form.js';
import { toNewNumbers } from '../../simplify/renumbering.js';
import type { PartTable } from './part-table.js';
import type { Part } from './parts.js';

/** Mending the best model reads the whole problem, so it happens this often at most. */
const MENDINGS = 16;

export class PartBounds implements CoreBounds {
  /** Of the part at hand, in its own units. */
  exactUpper = UNBOUNDED;
  /** The parts whose optimum is not known here. */
  readonly open: Set<number>;

  private part = 0;
  private form!: NormalForm;
  /** The best values in the solved parts and the one at hand. */
  private readonly values: Assignment;
  /** A model of the whole, from which each part starts. */
  private start: Assignment | undefined;
  /** The sum of the optima of the solved parts. */
  private settled = 0n;
  private unmendedVariables = 0;

  constructor(
    private readonly whole: Bounds,
    varCount: number,
    private readonly parts: readonly Part[],
    private readonly table: PartTable | undefined,
  ) {
    this.values = new Uint8Array(varCount);
    this.open = new Set(parts.keys());
  }

  begin(part: number, form: NormalForm): void {
    [this.part, this.form, this.exactUpper] = [part, form, UNBOUNDED];
    this.start ??= this.bestModel();
    if (this.start) this.offerModel(toNewNumbers(this.start, this.parts[part].origins));
  }

  offerModel(model: Assignment): void {
    const cost = costOf(this.form.problem, model);
    assert(cost !== undefined, 'a model of a part keeps its hard clauses');
    if (cost >= this.exactUpper) return;
    this.exactUpper = cost;
    const { origins } = this.parts[this.part];
    origins.forEach((origin, variable) => (this.values[origin] = model[variable]));
    if (this.open.size === 1) this.whole.offerModel(this.values);
  }

  raiseLower(bound: bigint): void {
    this.whole.raiseLower(this.settled + this.unscaled(least(bound, this.exactUpper)));
  }

  /** Takes the best model of the part at hand as optimal. */
  finish(): void {
    const cost = this.unscaled(this.exactUpper);
    this.table?.publish(this.part, cost, this.parts[this.part].origins, this.values);
    this.settle(this.part, cost);
  }

  /** Takes in what the team has solved, and tells the board. No part may be at hand. */
  update(): void {
    const { table, open, parts, values, whole } = this;
    for (const part of table ? open : []) {
      if (table!.isSolved(part)) this.settle(part, table!.read(part, parts[part].origins, values));
    }
    if (open.size === 0) whole.offerModel(values);
    else if (MENDINGS * this.unmendedVariables >= values.length) this.mend();
    whole.raiseLower(this.settled);
  }

  private settle(part: number, cost: bigint): void {
    assert(this.open.has(part), 'the optimum of a part counts once');
    this.open.delete(part);
    this.settled += cost;
    this.unmendedVariables += this.parts[part].origins.length;
  }

  /** Puts the solved parts into the best model of the whole. */
  private mend(): void {
    const mended = (this.start = this.bestModel());
    if (!mended) return;
    this.unmendedVariables = 0;
    this.parts.forEach(({ origins }, part) => {
      if (!this.open.has(part)) for (const origin of origins) mended[origin] = this.values[origin];
    });
    this.whole.offerModel(mended);
  }

  private bestModel(): Assignment | undefined {
    if (this.whole.exactUpper === UNBOUNDED) return undefined;
    const model = new Uint8Array(this.values.length);
    return this.whole.readBestModel(model) && model;
  }

  private unscaled(cost: bigint): bigint {
    return this.form.offset + this.form.scale * cost;
  }
}
