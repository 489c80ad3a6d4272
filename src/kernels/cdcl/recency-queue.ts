/**
 * Variable move-to-front (Ryan; Biere and Fröhlich): variables in a linked list, by when they last
 * took part in a conflict. Unlike a heap, it costs next to nothing on backtracking.
 */
import { withCapacity } from '../../shared/arrays.js';
import type { Var } from '../../shared/literals.js';
import { sortByKey } from './sort.js';
import { UNASSIGNED } from './trail.js';

export const NO_VAR = -1;

export class RecencyQueue {
  /** By variable; they rise from the back of the queue to its front. */
  stamps = new Float64Array(0);
  private older = new Int32Array(0);
  private newer = new Int32Array(0);
  private front = NO_VAR;
  private back = NO_VAR;
  /** Every variable in front of this one is assigned. */
  private cursor = NO_VAR;

  reserveVariables(count: number): void {
    this.stamps = withCapacity(this.stamps, count);
    this.older = withCapacity(this.older, count);
    this.newer = withCapacity(this.newer, count);
  }

  /** New variables go last: most are defined by older ones, and follow from them. */
  append(variable: Var): void {
    const { back } = this;
    this.older[variable] = NO_VAR;
    this.newer[variable] = back;
    this.back = variable;
    if (back === NO_VAR) {
      this.front = this.cursor = variable;
    } else {
      this.older[back] = variable;
      this.stamps[variable] = this.stamps[back] - 1;
    }
  }

  /** Moves the variables to the front, keeping their order in the queue. Sorts `variables`. */
  bumpAll(variables: Int32Array, count: number): void {
    sortByKey(variables, count, this.stamps);
    for (let i = 0; i < count; i++) this.bump(variables[i]);
  }

  bump(variable: Var): void {
    const { older, newer, stamps, front } = this;
    if (variable === front) return;
    const before = older[variable];
    const after = newer[variable];
    older[after] = before;
    if (before === NO_VAR) this.back = after;
    else newer[before] = after;
    older[variable] = front;
    newer[variable] = NO_VAR;
    newer[front] = variable;
    stamps[variable] = stamps[front] + 1;
    this.front = this.cursor = variable;
  }

  /** Takes note that `variable` is unassigned again. */
  release(variable: Var): void {
    if (this.stamps[variable] > this.stamps[this.cursor]) this.cursor = variable;
  }

  firstUnassigned(values: Int8Array): Var {
    const { older } = this;
    let variable = this.cursor;
    while (variable !== NO_VAR && values[variable << 1] !== UNASSIGNED) variable = older[variable];
    if (variable !== NO_VAR) this.cursor = variable;
    return variable;
  }
}
