/**
 * Trades the subtrees of one engine with the server. The server keeps a list of the cubes that
 * this node has yet to close. That list may be out of date, since an older one covers more.
 */
import { MAX_CUBE_LENGTH } from '../shared/board/board.js';
import type { SubtreeGate } from '../shared/board/subtree-gate.js';
import { readWords, spellWords } from './layout.js';
import type { TreeNews, TreeReport } from './messages.js';

/** The server's queue is kept stocked, so that an idle node is served in one round trip. */
const NODES_PER_SPARE_CUBE = 4;

export class TreeRelay {
  /** Granted, and waiting for room in the pool. */
  private arrivals: Int32Array[] = [];
  /** The server's list for this node. */
  private onRecord = '';
  /** The length of the server's queue. It starts with the root. */
  private stock = 1;
  private isStockLow = false;

  constructor(readonly gate: SubtreeGate) {
    gate.shut();
  }

  /** Whether someone is idle, or soon will be, for want of a report. */
  get isUrgent(): boolean {
    const surplus = this.gate.surplus();
    return surplus > 0 ? this.isStockLow : surplus < 0 && this.stock > 0;
  }

  /** Undefined if this node has no part in the tree. A list that is not empty waits until `isDue`. */
  report(isDue: boolean): TreeReport | undefined {
    const { gate } = this;
    const surplus = gate.surplus();
    if (surplus === 0 && this.onRecord === '') return undefined;
    const gift = this.isStockLow && surplus > 0 ? gate.withdraw() : undefined;
    if (gift) gate.setHungry(false);
    const cubes = gate.unclosed()?.concat(this.arrivals);
    const before = this.onRecord;
    if (cubes && (isDue || cubes.length === 0)) this.onRecord = cubes.map(asItem).join('');
    return {
      gift: gift && spellWords(gift),
      held: this.onRecord === before ? undefined : this.onRecord,
      isHungry: surplus < 0 && this.arrivals.length === 0,
    };
  }

  take({ grant, stock }: TreeNews, nodeCount: number): void {
    if (grant !== undefined) {
      const cube = readWords(grant);
      if (cube.length > MAX_CUBE_LENGTH) throw new Error('it holds a cube that is too long');
      this.arrivals.push(cube);
      this.onRecord += asItem(cube);
    }
    this.arrivals = this.arrivals.filter((cube) => !this.gate.admit(cube));
    this.stock = stock;
    this.isStockLow = stock < (nodeCount - 1) / NODES_PER_SPARE_CUBE;
    this.gate.setHungry(this.isStockLow);
  }

  /** The lease has ended. Copies finish the subtrees that they are in, which does no harm. */
  lapse(): void {
    this.gate.discardOpen();
    this.arrivals = [];
    this.onRecord = '';
  }
}

const asItem = (cube: Int32Array): string => `${spellWords(cube)},`;
