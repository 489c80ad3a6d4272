import { withCapacity } from '../../shared/base/arrays.js';

/** A list's record in `spans` starts at `list << SPAN_SHIFT`, and holds indices into `items`. */
export const SPAN_SHIFT = 2;
const START = 0;
export const END = 1;
const LIMIT = 2;

const FIRST_CAPACITY = 4;

/** Many growable lists of integers in one array. A full list moves to the end of it. */
export class FlatLists {
  /** Replaced when it grows, so a loop that pushes must read it again. */
  items = new Int32Array(1024);
  spans = new Int32Array(0);
  private used = 0;

  reserveLists(count: number): void {
    this.spans = withCapacity(this.spans, count << SPAN_SHIFT);
  }

  start(list: number): number {
    return this.spans[(list << SPAN_SHIFT) + START];
  }

  end(list: number): number {
    return this.spans[(list << SPAN_SHIFT) + END];
  }

  push(list: number, item: number): void {
    const { spans } = this;
    const span = list << SPAN_SHIFT;
    if (spans[span + END] === spans[span + LIMIT]) this.enlarge(span);
    this.items[spans[span + END]++] = item;
  }

  /** Makes room in the list whose record is at `span`. */
  private enlarge(span: number): void {
    const { spans, used } = this;
    const start = spans[span + START];
    const length = spans[span + END] - start;
    const capacity = Math.max(FIRST_CAPACITY, 2 * length);
    if (used + capacity > this.items.length) this.items = withCapacity(this.items, used + capacity);
    const { items } = this;
    for (let i = 0; i < length; i++) items[used + i] = items[start + i];
    spans[span + START] = used;
    spans[span + END] = used + length;
    spans[span + LIMIT] = this.used = used + capacity;
  }
}
