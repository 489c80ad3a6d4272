/** Which parts have been taken and solved, for a team to divide them. A member may die at any point. */
import { assert } from '../../shared/base/assert.js';
import type { TeamMemory } from '../../shared/board/board.js';
import type { Assignment } from '../../shared/problem/literals.js';
import type { Origins } from '../../simplify/renumbering.js';

const FREE = 0;
const TAKEN = 1;
const FILLING = 2;
const SOLVED = 3;

export class PartTable {
  constructor(private readonly memory: TeamMemory) {}

  /** Says whether nobody had it. */
  take(part: number): boolean {
    return Atomics.compareExchange(this.memory.partStates, part, FREE, TAKEN) === FREE;
  }

  /** Only the first to solve a part writes it, since two optimal models need not mix. */
  publish(part: number, cost: bigint, origins: Origins, values: Assignment): void {
    const { partStates, partCosts, partValues } = this.memory;
    const state = Atomics.compareExchange(partStates, part, TAKEN, FILLING);
    assert(state !== FREE, 'a part is taken before it is solved');
    if (state !== TAKEN) return;
    partCosts[part] = cost;
    for (const origin of origins) partValues[origin] = values[origin];
    Atomics.store(partStates, part, SOLVED);
  }

  isSolved(part: number): boolean {
    return Atomics.load(this.memory.partStates, part) === SOLVED;
  }

  /** Copies the optimal values of a solved part, and returns their cost. */
  read(part: number, origins: Origins, into: Assignment): bigint {
    const { partCosts, partValues } = this.memory;
    for (const origin of origins) into[origin] = partValues[origin];
    return partCosts[part];
  }
}
