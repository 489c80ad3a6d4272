/** Loads the WebAssembly kernel that the build compiles from `assembly/`, and types its exports. */
import { instantiate, type WasmGlobal, type WasmMemory } from '../../shared/base/wasm.js';
import WASM from './sdp.wasm.js';

/** Weights inside the kernel are the terms' times the `weightScale` given to `link`. */
interface Routines {
  /** Prepares the routines below for the current terms and cuts. Returns the number of edges. */
  link(rows: number, terms: number, cuts: number, weightScale: number): number;
  /** Forgets the momentum of the vectors. */
  stopVectors(rows: number): void;
  /** Computes the barrier's gradient for the current vectors. */
  updateBarrier(weight: number): void;
  /** One step of the multipliers and the vectors. The new prices get a share `blend` of `prices`. */
  iterate(blend: number, hasBarrier: boolean): void;
  /** The value of the relaxation as far as it is solved, without the constant. Not a bound. */
  lagrangian(): number;
  /** Saves the vectors, and fixes the weights at `prices`. */
  beginPolish(): void;
  /** A sweep with no barrier and no penalty, which fits `stiffness` to `prices`. */
  polish(step: number): void;
  /** Puts the vectors back. */
  endPolish(): void;
  /** Writes at most `limit` of the most violated triangles to `found`, and returns how many. */
  separate(limit: number, leastViolation: number): number;
  /** Part of a Cholesky factorisation of `matrix`; 0 if a pivot is not positive. */
  factorRows(size: number, from: number, to: number): number;
}

interface Arrays {
  /** A unit vector of `rank` numbers for each row. */
  readonly vectors: Float32Array;
  /** By row: how hard its gradient presses on it, which estimates its dual variable. */
  readonly stiffness: Float32Array;
  /** By term: its higher row, then its lower one. No two terms have the same rows. */
  readonly termRows: Int32Array;
  readonly termWeights: Float64Array;
  /** By cut: its three literals, as `triangles.ts` packs them. */
  readonly cutKeys: Int32Array;
  /** By cut: the least multiplier, 0 for an inequality and `-Infinity` for an equation. */
  readonly cutFloors: Float32Array;
  readonly multipliers: Float32Array;
  /** By cut: a running mean of the multiplier with the penalty added. */
  readonly prices: Float32Array;
  /** Three literals for each triangle. */
  readonly found: Int32Array;
  readonly matrix: Float64Array;
}

export interface Kernel extends Routines, Arrays {
  readonly rank: number;
}

type Exports = Routines &
  Record<keyof Arrays | 'RANK', WasmGlobal> & {
    readonly memory: WasmMemory;
    allocate(maxRows: number, maxTerms: number, maxCuts: number): void;
  };

/** A kernel with a memory of its own, which never grows again. */
export function createKernel(maxRows: number, maxTerms: number, maxCuts: number): Kernel {
  const exports = instantiate<Exports>(WASM);
  exports.allocate(maxRows, maxTerms, maxCuts);
  const { buffer } = exports.memory;
  const rank = exports.RANK.value;
  return {
    ...exports,
    rank,
    vectors: new Float32Array(buffer, exports.vectors.value, maxRows * rank),
    stiffness: new Float32Array(buffer, exports.stiffness.value, maxRows),
    termRows: new Int32Array(buffer, exports.termRows.value, 2 * maxTerms),
    termWeights: new Float64Array(buffer, exports.termWeights.value, maxTerms),
    cutKeys: new Int32Array(buffer, exports.cutKeys.value, maxCuts),
    cutFloors: new Float32Array(buffer, exports.cutFloors.value, maxCuts),
    multipliers: new Float32Array(buffer, exports.multipliers.value, maxCuts),
    prices: new Float32Array(buffer, exports.prices.value, maxCuts),
    found: new Int32Array(buffer, exports.found.value, 3 * maxCuts),
    matrix: new Float64Array(buffer, exports.matrix.value, (maxRows + 4) ** 2),
  };
}
