/**
 * The board: all that the threads of one run share, as views of shared memory.
 * Nothing on it is guarded by a lock, so any thread may die at any instruction.
 */
import type { ArrayType, TypedArray } from '../base/arrays.js';
import type { Assignment } from '../problem/literals.js';

export interface BoardShape {
  readonly varCount: number;
  /** Threads that may publish models. */
  readonly writers: number;
  readonly engines: number;
  /** A task is one copy of one engine. */
  readonly tasks: number;
  readonly gaugesPerTask: number;
  /** Tasks that exchange clauses. */
  readonly rings: number;
  readonly teams?: number;
  /** Other machines search too; see `subtree-gate.ts`. */
  readonly isMirrored?: boolean;
}

export interface Board {
  readonly shape: BoardShape;
  readonly bounds: BigUint64Array;
  readonly signals: Int32Array;
  /** Two model slots for each writer: the cost, the task that found it, and the values. */
  readonly modelCosts: BigUint64Array;
  readonly modelAuthors: Int32Array;
  readonly models: Uint8Array;
  /** Each task's time, progress and counters. They steer and inform, and prove nothing. */
  readonly gauges: Float64Array;
  /** One subtree pool for each engine. */
  readonly pools: Int32Array;
  readonly rings: Int32Array;
  readonly teams: readonly TeamMemory[];
  /** An optimal model, which only tests know; see `witness.ts`. */
  readonly witness: Assignment | undefined;
}

/** See `team.ts`. The pages that are never written take no memory. */
export interface TeamMemory {
  readonly signals: Int32Array;
  readonly journal: Int32Array;
  readonly assumptions: Int32Array;
  /** A follower's model. */
  readonly hint: Uint8Array;
  /** For a problem that falls apart, the state and the optimum of each part, and their models. */
  readonly partStates: Int32Array;
  readonly partCosts: BigUint64Array;
  readonly partValues: Uint8Array;
}

/** Indices into `bounds`. */
export const UPPER = 0;
export const LOWER = 1;
/** An upper bound without a model; as a lower bound, it says that no model exists. */
export const UNBOUNDED = 2n ** 64n - 1n;

/** Indices into `signals`. `CHANGES` moves after either bound does. */
export const CHANGES = 0;
export const STOP = 1;
/** The task that last raised the lower bound. */
export const PROVER = 2;
/** How often a team has been formed. */
export const FORMATIONS = 3;
/** The threads of the machines that come before this one, and of all; 0 on its own. */
export const THREADS_BEFORE = 4;
export const ALL_THREADS = 5;
const SIGNAL_COUNT = 6;
export const NO_TASK = -1;
/** In place of a task, for what comes from other machines. */
export const PEER_TASK = -2;

/** The longest cube that a subtree pool holds. */
export const MAX_CUBE_LENGTH = 254;
export const POOL_HEADER_WORDS = 3;
export const POOL_SLOT_WORDS = 2 + MAX_CUBE_LENGTH;
/** A mirrored pool also takes the branches that overdue holders put aside. */
const slotsPerWriter = (shape: BoardShape): number => (shape.isMirrored ? 32 : 2);
export const poolWords = (shape: BoardShape): number =>
  POOL_HEADER_WORDS + shape.writers * (1 + slotsPerWriter(shape) * POOL_SLOT_WORDS);

export const RING_CAPACITY = 1 << 16;
export const RING_WORDS = 1 + RING_CAPACITY;

const TEAM_SIGNAL_COUNT = 7;
const JOURNAL_WORDS = 1 << 24;
const MAX_ASSUMPTIONS = 1 << 20;
const MAX_ADDED_VARIABLES = 1 << 21;
export const MAX_PARTS = 1 << 12;

const createTeamMemory = ({ varCount }: BoardShape): TeamMemory =>
  onOneBuffer((take) => ({
    signals: take(Int32Array, TEAM_SIGNAL_COUNT),
    journal: take(Int32Array, JOURNAL_WORDS),
    assumptions: take(Int32Array, MAX_ASSUMPTIONS),
    hint: take(Uint8Array, varCount + MAX_ADDED_VARIABLES),
    partStates: take(Int32Array, MAX_PARTS),
    partCosts: take(BigUint64Array, MAX_PARTS),
    partValues: take(Uint8Array, varCount),
  }));

export function createBoard(shape: BoardShape, witness?: Assignment): Board {
  const slots = 2 * shape.writers;
  const teams = Array.from({ length: shape.teams ?? 0 }, () => createTeamMemory(shape));
  const layOut = (take: Allocator): Board => ({
    shape,
    bounds: take(BigUint64Array, 2),
    signals: take(Int32Array, SIGNAL_COUNT),
    modelCosts: take(BigUint64Array, slots),
    modelAuthors: take(Int32Array, slots),
    models: take(Uint8Array, slots * shape.varCount),
    gauges: take(Float64Array, shape.tasks * shape.gaugesPerTask),
    pools: take(Int32Array, shape.engines * poolWords(shape)),
    rings: take(Int32Array, shape.rings * RING_WORDS),
    teams,
    witness,
  });
  const board = onOneBuffer(layOut);
  board.bounds[UPPER] = UNBOUNDED;
  board.modelCosts.fill(UNBOUNDED);
  board.signals[PROVER] = NO_TASK;
  return board;
}

type Allocator = <T extends TypedArray>(Type: ArrayType<T>, length: number) => T;
const CACHE_LINE = 64;

/** Runs `layOut` once to learn its size, and again to carve the views. */
function onOneBuffer<Views>(layOut: (take: Allocator) => Views): Views {
  let used = 0;
  const reserve = (bytes: number): number => {
    const offset = used;
    used += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    return offset;
  };
  const empty = new SharedArrayBuffer(0);
  layOut((Type, length) => {
    reserve(length * Type.BYTES_PER_ELEMENT);
    return new Type(empty, 0, 0);
  });
  const buffer = new SharedArrayBuffer(used);
  used = 0;
  return layOut(
    (Type, length) => new Type(buffer, reserve(length * Type.BYTES_PER_ELEMENT), length),
  );
}

export function announceChange({ signals }: Board): void {
  Atomics.add(signals, CHANGES, 1);
}

export function requestStop(board: Board): void {
  Atomics.store(board.signals, STOP, 1);
  Atomics.notify(board.signals, STOP);
  announceChange(board);
}

export const isStopped = (board: Board): boolean => Atomics.load(board.signals, STOP) !== 0;

/** Resolves after `milliseconds`, or as soon as the stop flag is up. */
export async function untilStopped(board: Board, milliseconds: number): Promise<void> {
  // Unlike a timer, this wait does not keep the process alive by itself.
  const hold = setTimeout(() => undefined, 2 ** 31 - 1);
  await Atomics.waitAsync(board.signals, STOP, 0, milliseconds).value;
  clearTimeout(hold);
}
