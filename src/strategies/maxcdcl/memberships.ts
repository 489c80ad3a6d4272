import { withCapacity } from '../../shared/arrays.js';
import type { CoreList } from './core-list.js';

export const END_OF_LIST = -1;

/** The cores that hold each literal: linked lists over the positions in a `CoreList`'s members. */
export class Memberships {
  /** By literal. */
  readonly firsts: Int32Array;
  /** By position. */
  nexts = new Int32Array(0);
  owners = new Int32Array(0);

  constructor(varCapacity: number) {
    this.firsts = new Int32Array(2 * varCapacity).fill(END_OF_LIST);
  }

  add({ members, memberStarts }: CoreList, core: number): void {
    const end = memberStarts[core + 1];
    if (end > this.nexts.length) {
      this.nexts = withCapacity(this.nexts, end);
      this.owners = withCapacity(this.owners, end);
    }
    const { firsts, nexts, owners } = this;
    for (let at = memberStarts[core]; at < end; at++) {
      nexts[at] = firsts[members[at]];
      owners[at] = core;
      firsts[members[at]] = at;
    }
  }

  clear({ members, memberEnd }: CoreList): void {
    for (let at = 0; at < memberEnd; at++) this.firsts[members[at]] = END_OF_LIST;
  }
}
