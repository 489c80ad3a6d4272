/** Models from vectors: the random hyperplane of Goemans and Williamson, then greedy flips. */
import type { Assignment } from '../../shared/problem/literals.js';
import type { SdpContext } from './engine.js';
import type { QuadraticForm } from './quadratic-form.js';
import type { Relaxation } from './relaxation.js';
import type { Trail } from './trail.js';

export class Rounding {
  private readonly model: Assignment;
  /** By spin: the sum of its couplings, each times the spin at the other end. */
  private readonly fields: Float64Array;
  private readonly normal: Float64Array;

  constructor(
    private readonly form: QuadraticForm,
    private readonly trail: Trail,
    private readonly relaxation: Relaxation,
    private readonly context: SdpContext,
  ) {
    this.model = new Uint8Array(form.spinCount - 1);
    this.fields = new Float64Array(form.spinCount);
    this.normal = new Float64Array(relaxation.kernel.rank);
  }

  /** Pre: the trail is complete. */
  offerTrail(): void {
    this.readTrail();
    this.context.bounds.offerModel(this.model);
  }

  /** Pre: the relaxation is at the trail's node. */
  round(): void {
    const { trail } = this;
    const { bounds, counters } = this.context;
    const { size } = trail;
    const isComplete = this.completeTrail();
    this.readTrail();
    trail.undoTo(size);
    if (isComplete && this.descend() < bounds.upper && bounds.offerModel(this.model)) {
      counters.roundedModels++;
    }
  }

  private readTrail(): void {
    const { model } = this;
    for (let v = 0; v < model.length; v++) model[v] = this.trail.spins[v + 1] > 0 ? 1 : 0;
  }

  /** Gives each free spin its side of a hyperplane, as far as the hard clauses allow. */
  private completeTrail(): boolean {
    const { trail, normal } = this;
    const { rowCount, spinOfRow } = this.relaxation.node;
    for (let axis = 0; axis < normal.length; axis++) {
      normal[axis] = this.context.random.fraction() - 0.5;
    }
    const trueSide = this.sideOf(0);
    for (let row = 1; row < rowCount; row++) {
      const lit = 2 * (spinOfRow[row] - 1) + (this.sideOf(row) ^ trueSide);
      const { size } = trail;
      if (trail.assume(lit)) continue;
      trail.undoTo(size);
      if (!trail.assume(lit ^ 1)) return false;
    }
    return true;
  }

  private sideOf(row: number): number {
    const { vectors, rank } = this.relaxation.kernel;
    let height = 0;
    for (let axis = 0; axis < rank; axis++)
      height += this.normal[axis] * vectors[row * rank + axis];
    return height < 0 ? 1 : 0;
  }

  /** Flips variables while that helps, and returns about the cost. */
  private descend(): number {
    const { model, fields } = this;
    const { spinCount, couplings } = this.form;
    let cost = this.measureFields();
    // Rounding errors in the fields could otherwise keep it going for ever.
    for (let pass = 0, before = Infinity; cost < before && pass < spinCount; pass++) {
      before = cost;
      for (let v = 0; v < model.length; v++) {
        const change = model[v] ? -2 : 2;
        if (change * fields[v + 1] >= 0) continue;
        if (!this.trail.mayFalsify(model, 2 * v + 1 - model[v])) continue;
        cost += change * fields[v + 1];
        model[v] ^= 1;
        const row = (v + 1) * spinCount;
        for (let spin = 1; spin < spinCount; spin++) fields[spin] += change * couplings[row + spin];
      }
    }
    return cost;
  }

  /** Returns the cost. */
  private measureFields(): number {
    const { model, fields } = this;
    const { spinCount, couplings, pairs } = this.form;
    let cost = this.form.constant;
    for (let spin = 1; spin < spinCount; spin++) {
      fields[spin] = couplings[spin];
      cost += couplings[spin] * (2 * model[spin - 1] - 1);
    }
    for (let at = 0; at < pairs.length; at += 2) {
      const high = pairs[at];
      const low = pairs[at + 1];
      const onHigh = couplings[high * spinCount + low] * (2 * model[low - 1] - 1);
      fields[high] += onHigh;
      fields[low] += couplings[high * spinCount + low] * (2 * model[high - 1] - 1);
      cost += onHigh * (2 * model[high - 1] - 1);
    }
    return cost;
  }
}
