/**
 * One solver's instance of `assembly/`, which holds its arrays and runs its inner loops. The memory
 * is declared shared, though no other thread sees it, because growing such a memory detaches no
 * view. So a view lasts until its region moves: the arena's when a clause or variable is added,
 * and any other only when a variable is.
 */
import type { Lit, Var } from '../../shared/problem/literals.js';
import type { ArrayType, TypedArray } from '../../shared/base/arrays.js';
import { instantiate } from '../../shared/base/wasm.js';
import { RESULT_WORDS } from './assembly/layout.js';
import type { ClauseRef } from './clauses.js';
import type { Reason } from './trail.js';
import WASM from './cdcl.wasm.js';

export interface Routines {
  readonly memory: { readonly buffer: SharedArrayBuffer };
  startOf(region: number): number;
  bytesOf(region: number): number;
  reserveVariables(count: number): void;

  growArena(words: number): void;
  addBinary(first: Lit, second: Lit): void;
  watch(clause: ClauseRef): void;
  listBytes(): number;
  compact(arenaEnd: number, rootSize: number, trailSize: number, varCount: number): number;
  propagate(
    head: number,
    limit: number,
    trailSize: number,
    level: number,
    isOrdered: number,
  ): ClauseRef;
  unassignAll(start: number, end: number): void;

  levelOf(conflict: ClauseRef): number;
  deriveAsserting(
    conflict: ClauseRef,
    trailSize: number,
    level: number,
    assumptionLevels: number,
    tier1Lbd: number,
  ): number;
  minimize(size: number, allUip: number): number;
  moveHighestToSecond(size: number): void;
  learntLbd(size: number, assumptionLevels: number): number;
  resolveToDecisions(reason: Reason): number;

  addVariable(variable: Var): void;
  bumpActivity(variable: Var, factor: number): void;
  bumpMetActivities(metCount: number, keptShare: number, varCount: number): void;
  meetReasons(size: number, metCount: number): number;
  moveToFront(variable: Var): void;
  moveMetToFront(metCount: number): void;
  mostActive(): Var;
  mostRecent(): Var;
  outranks(first: Var, second: Var, byActivity: number): number;
  release(level: number, end: number, byActivity: number): number;
  makeEligible(variable: Var, byActivity: number): void;
  makeAllEligible(varCount: number, byActivity: number): void;

  reserveInprocessing(varCount: number): void;
  listOccurrences(varCount: number): void;
  leaveOccurrences(varCount: number): void;
  beginDeriving(isHeard: number): void;
  settle(): void;
  findEquivalences(varCount: number): void;
  substituteEquivalences(varCount: number): void;
  subsumeAll(varCount: number, work: number): void;
  eliminate(varCount: number, work: number, growth: number, gates: number, subsume: number): number;
  forgetEliminated(): void;
  walk(varCount: number, work: number): void;

  areSatisfied(arenaEnd: number, varCount: number): number;
  checkTrail(level: number, trailSize: number): void;
  checkWatches(arenaEnd: number, varCount: number): void;
  checkAsserting(size: number): void;
}

const MIN_BALLAST = 1 << 20;

export class Machine {
  readonly routines: Routines;
  /** What the last routine left besides its return value. */
  readonly results: Int32Array;
  private readonly viewers: (() => void)[] = [];
  /**
   * The collector does not weigh shared memory, and would let dead solvers pile up. It does weigh
   * this buffer, whose pages are never touched and so take no room.
   */
  private ballast = new ArrayBuffer(0);

  constructor(clauseDerived: (size: number) => void) {
    const host = {
      clauseDerived,
      regionsMoved: () => this.followMove(),
      outOfMemory: () => {
        throw new RangeError('the SAT solver is out of memory (it can address at most 4 GB)');
      },
    };
    this.routines = instantiate<Routines>(WASM, { host });
    this.results = new Int32Array(this.routines.memory.buffer, 0, RESULT_WORDS);
    this.routines.reserveVariables(0);
  }

  /** Calls `takeViews` now, and again whenever a region has moved or grown. */
  keepCurrent(takeViews: () => void): void {
    this.viewers.push(takeViews);
    takeViews();
  }

  view<T extends TypedArray>(Type: ArrayType<T>, region: number): T {
    const { routines } = this;
    const length = routines.bytesOf(region) / Type.BYTES_PER_ELEMENT;
    return new Type(routines.memory.buffer, routines.startOf(region), length);
  }

  private followMove(): void {
    for (const takeViews of this.viewers) takeViews();
    const { byteLength } = this.routines.memory.buffer;
    if (byteLength > Math.max(MIN_BALLAST, 2 * this.ballast.byteLength)) {
      this.ballast = new ArrayBuffer(byteLength);
    }
  }
}
