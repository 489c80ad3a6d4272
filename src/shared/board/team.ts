/**
 * Copies of an engine that work on one formula. The leader runs the search, and writes each clause
 * that it adds to a journal. The followers replay that, so all number their variables alike and can
 * trade any clause, and they work on the leader's latest SAT call.
 *
 * Only the journal has to be read intact. A call is a request and a hint is advice: whatever a
 * follower makes of them, its results reach the leader as clauses that follow from the formula.
 */
import { assert } from '../base/assert.js';
import type { Assignment, Lit } from '../problem/literals.js';
import { type Board, FORMATIONS, type TeamMemory } from './board.js';

/** Indices into `signals`. `START` is where the present leader's records begin; 0 before the first. */
const START = 0;
const END = 1;
const CALL = 2;
const CALL_SIZE = 3;
const CORES = 4;
/** The last calls for which a core has been sent, and a model left. */
const REFUTED = 5;
const SATISFIED = 6;
/** In place of `START`. */
const DISBANDED = -1;
/** In place of `CALL_SIZE`. */
const NO_CALL = -1;

/** A formation is a team under one leader. A leader that starts afresh begins a new one. */
export interface Formation {
  /** Marks the clauses over its own variables. No other formation has it. */
  readonly tag: number;
  readonly start: number;
}

export class Team {
  readonly memory: TeamMemory;
  private readonly signals: Int32Array;

  /** The leader has seat 0. */
  constructor(
    private readonly board: Board,
    index: number,
    readonly seat: number,
  ) {
    this.memory = board.teams[index];
    this.signals = this.memory.signals;
  }

  get isDisbanded(): boolean {
    return Atomics.load(this.signals, START) === DISBANDED;
  }

  /** Undefined if the journal is full. Pre: no earlier leader is still at work. */
  form(): Formation | undefined {
    assert(this.seat === 0, 'the leader forms the team');
    const { signals } = this;
    const start = Atomics.load(signals, END) + 1;
    if (start > this.memory.journal.length) return void this.leave();
    const tag = Atomics.add(this.board.signals, FORMATIONS, 1) + 1;
    this.memory.journal[start - 1] = tag;
    Atomics.store(signals, CALL_SIZE, NO_CALL);
    Atomics.store(signals, CORES, 0);
    Atomics.store(signals, START, start);
    Atomics.store(signals, END, start);
    return { tag, start };
  }

  /** The present one, if there is any. */
  formation(): Formation | undefined {
    const start = Atomics.load(this.signals, START);
    return start > 0 ? { tag: this.memory.journal[start - 1], start } : undefined;
  }

  /** When the leader leaves, each follower has to search by itself. */
  leave(): void {
    if (this.seat === 0) Atomics.store(this.signals, START, DISBANDED);
  }

  /** Appends [size, literals...] to the journal, and says whether there was room. */
  record(lits: ArrayLike<Lit>, start: number, end: number): boolean {
    const { journal } = this.memory;
    let at = Atomics.load(this.signals, END);
    if (at + 1 + end - start > journal.length) return false;
    journal[at++] = end - start;
    for (let i = start; i < end; i++) journal[at++] = lits[i];
    Atomics.store(this.signals, END, at);
    return true;
  }

  /** Where the records of `formation` end; undefined once it is over. */
  endOf({ start }: Formation): number | undefined {
    const end = Atomics.load(this.signals, END);
    // Checked second, so that the end cannot be that of a later leader.
    return Atomics.load(this.signals, START) === start ? Math.max(start, end) : undefined;
  }

  /** The number of the latest call. */
  get call(): number {
    return Atomics.load(this.signals, CALL);
  }

  /** Asks for a model of `assumptions`, or a core among them. */
  post(assumptions: ArrayLike<Lit>): void {
    const fits = assumptions.length <= this.memory.assumptions.length;
    if (fits) this.memory.assumptions.set(assumptions);
    Atomics.store(this.signals, CALL_SIZE, fits ? assumptions.length : NO_CALL);
    Atomics.add(this.signals, CALL, 1);
  }

  /** Those of the latest call, if any. While the leader posts, they may be mixed with the next. */
  assumptions(): Lit[] | undefined {
    const size = Atomics.load(this.signals, CALL_SIZE);
    return size === NO_CALL ? undefined : Array.from(this.memory.assumptions.subarray(0, size));
  }

  /** How many the leader has paid for. */
  get cores(): number {
    return Atomics.load(this.signals, CORES);
  }

  noteCore(): void {
    assert(this.seat === 0, 'only the leader pays for cores');
    Atomics.add(this.signals, CORES, 1);
  }

  /** Pre: the clause of the core has been sent. */
  reportCore(call: number): void {
    if (call === this.call) Atomics.store(this.signals, REFUTED, call);
  }

  reportModel(call: number, model: Assignment): void {
    const { hint } = this.memory;
    if (call !== this.call || Atomics.load(this.signals, SATISFIED) === call) return;
    hint.set(model.subarray(0, hint.length));
    Atomics.store(this.signals, SATISFIED, call);
  }

  /** What a follower has found out about the latest call. */
  get answer(): 'sat' | 'unsat' | undefined {
    const { signals, call } = this;
    if (Atomics.load(signals, REFUTED) === call) return 'unsat';
    return Atomics.load(signals, SATISFIED) === call ? 'sat' : undefined;
  }
}
