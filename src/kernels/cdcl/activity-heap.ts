/** Exponential VSIDS (Eén and Sörensson): variables in a binary heap, by decaying activity. */
import { withCapacity } from '../../shared/arrays.js';
import type { Var } from '../../shared/literals.js';

const ABSENT = -1;
const RESCALE_ABOVE = 1e100;

export class ActivityHeap {
  activities = new Float64Array(0);
  size = 0;
  private heap = new Int32Array(0);
  private positions = new Int32Array(0);
  /** Growing this instead of shrinking every activity makes decay take constant time. */
  private increment = 0.5;

  reserveVariables(count: number): void {
    const known = this.positions.length;
    this.activities = withCapacity(this.activities, count);
    this.heap = withCapacity(this.heap, count);
    this.positions = withCapacity(this.positions, count).fill(ABSENT, known);
  }

  /** Does nothing if `variable` is in the heap. */
  insert(variable: Var): void {
    if (this.positions[variable] === ABSENT) this.siftUp(variable, this.size++);
  }

  /** Pre: the heap is not empty. */
  top(): Var {
    return this.heap[0];
  }

  removeTop(): void {
    const { heap, positions, activities } = this;
    const size = --this.size;
    positions[heap[0]] = ABSENT;
    if (size === 0) return;
    const variable = heap[size];
    const activity = activities[variable];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      const moved = heap[child];
      if (activities[moved] <= activity) break;
      heap[at] = moved;
      positions[moved] = at;
      at = child;
    }
    heap[at] = variable;
    positions[variable] = at;
  }

  /** Pre: `factor` is not negative. */
  bump(variable: Var, factor: number): void {
    this.activities[variable] += factor * this.increment;
    const at = this.positions[variable];
    if (at !== ABSENT) this.siftUp(variable, at);
  }

  decay(keptShare: number): void {
    this.increment /= keptShare;
    if (this.increment < RESCALE_ABOVE) return;
    const { activities } = this;
    for (let i = 0; i < activities.length; i++) activities[i] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  private siftUp(variable: Var, from: number): void {
    const { heap, positions, activities } = this;
    const activity = activities[variable];
    let at = from;
    while (at > 0) {
      const above = (at - 1) >> 1;
      const parent = heap[above];
      if (activities[parent] >= activity) break;
      heap[at] = parent;
      positions[parent] = at;
      at = above;
    }
    heap[at] = variable;
    positions[variable] = at;
  }
}
