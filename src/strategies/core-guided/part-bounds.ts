/** The bounds of parts that are solved one after another, and what they add up to on the board. */
import type { CoreBounds } from '../../kernels/cores/setup.js';
import { assert } from '../../shared/base/assert.js';
import { least } from '../../shared/base/bigints.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import type { Bounds } from '../../shared/board/bounds.js';
import type { Assignment } from '../../shared/problem/literals.js';
import { costOf } from '../../shared/problem/problem.js';
import type { NormalForm } from '../../simplify/normal-form.js';
import { type Origins, toNewNumbers } from '../../simplify/renumbering.js';

export class PartBounds implements CoreBounds {
  /** Of the part at hand, in its own units. */
  exactUpper = UNBOUNDED;

  private part!: NormalForm;
  /** The variables of the parts so far; the last is the one at hand. */
  private readonly begun: Origins[] = [];
  /** The best values of those variables. */
  private readonly values: Assignment;
  /** The sum of the optima of the finished parts. */
  private settled = 0n;

  constructor(
    private readonly whole: Bounds,
    varCount: number,
    private readonly partCount: number,
  ) {
    this.values = new Uint8Array(varCount);
  }

  /** Starts from what the best model of the whole does in this part. */
  begin(part: NormalForm, origins: Origins): void {
    this.part = part;
    this.begun.push(origins);
    this.exactUpper = UNBOUNDED;
    const best = new Uint8Array(this.values.length);
    if (this.whole.readBestModel(best)) this.offerModel(toNewNumbers(best, origins));
  }

  offerModel(model: Assignment): void {
    const cost = costOf(this.part.problem, model);
    assert(cost !== undefined, 'a model of a part keeps its hard clauses');
    if (cost >= this.exactUpper) return;
    this.exactUpper = cost;
    this.begun.at(-1)!.forEach((origin, variable) => (this.values[origin] = model[variable]));
    if (this.begun.length === this.partCount) this.whole.offerModel(this.values);
  }

  raiseLower(bound: bigint): void {
    this.whole.raiseLower(this.totalWith(least(bound, this.exactUpper)));
  }

  /** Takes the part's best model as optimal, and mends the best model of the whole with it. */
  finish(): void {
    this.settled = this.totalWith(this.exactUpper);
    const mended = new Uint8Array(this.values.length);
    if (!this.whole.readBestModel(mended)) return;
    for (const origins of this.begun) {
      for (const origin of origins) mended[origin] = this.values[origin];
    }
    this.whole.offerModel(mended);
  }

  private totalWith(cost: bigint): bigint {
    return this.settled + this.part.offset + this.part.scale * cost;
  }
}
