import type { Kernel } from './kernel.js';

/** A key holds three row literals of 10 bits in rising order, of which the lowest is positive. */
export const lowOf = (key: number): number => key >> 20;
export const middleOf = (key: number): number => (key >> 10) & 1023;
export const highOf = (key: number): number => key & 1023;

const EMPTY = -1;

/**
 * The cuts of a node, without repeats. Of three literals a, b, c with values 1 or -1, two agree,
 * so 1 + ab + ac + bc >= 0. That sum is 0 unless all three agree, so the hard clause (a or b) is
 * the same cut over true, not a and not b, as an equation.
 */
export class Triangles {
  count = 0;
  /** Open addressing, from a key to its cut. */
  private readonly table: Int32Array;
  private readonly hashShift: number;

  constructor(private readonly kernel: Kernel) {
    this.hashShift = Math.clz32(2 * kernel.cutKeys.length);
    this.table = new Int32Array(2 ** (32 - this.hashShift));
  }

  get room(): number {
    return this.kernel.cutKeys.length - this.count;
  }

  clear(): void {
    this.count = 0;
    this.table.fill(EMPTY);
  }

  /** Adds a cut, or adds to its multiplier. One that is degenerate or does not fit is left out. */
  add(a: number, b: number, c: number, multiplier: number, isEquation: boolean): void {
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    const middle = a + b + c - low - high;
    if (low >> 1 === middle >> 1 || middle >> 1 === high >> 1) return;
    const flip = low & 1;
    const key = ((low ^ flip) << 20) | ((middle ^ flip) << 10) | (high ^ flip);
    this.insert(key, multiplier, isEquation ? -Infinity : 0);
  }

  /** Drops the inequalities that have no price. */
  dropSlack(): void {
    const { cutKeys, cutFloors, multipliers } = this.kernel;
    const { count } = this;
    this.clear();
    for (let cut = 0; cut < count; cut++) {
      if (multipliers[cut] > cutFloors[cut]) {
        this.insert(cutKeys[cut], multipliers[cut], cutFloors[cut]);
      }
    }
  }

  private insert(key: number, multiplier: number, floor: number): void {
    const { cutKeys, cutFloors, multipliers } = this.kernel;
    const { table } = this;
    let slot = Math.imul(key, 0x9e3779b1) >>> this.hashShift;
    for (; table[slot] !== EMPTY; slot = (slot + 1) & (table.length - 1)) {
      if (cutKeys[table[slot]] !== key) continue;
      multipliers[table[slot]] += multiplier;
      return;
    }
    if (this.room === 0 || multiplier < floor) return;
    const cut = (table[slot] = this.count++);
    cutKeys[cut] = key;
    cutFloors[cut] = floor;
    multipliers[cut] = multiplier;
  }
}
