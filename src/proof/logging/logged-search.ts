/**
 * One engine's search with its proof, on a board of its own. It imports no clause and no lower
 * bound, and its problem is not simplified, so that every step can be justified.
 */
import { Random } from '../../shared/base/random.js';
import type { Steps } from '../../shared/base/turns.js';
import { createBoard, UNBOUNDED } from '../../shared/board/board.js';
import { Bounds } from '../../shared/board/bounds.js';
import { SubtreePool } from '../../shared/board/subtree-pool.js';
import { type Counters, type Engine, zeroCounters } from '../../shared/engine/engine.js';
import { type OptionValues, withDefaults } from '../../shared/engine/options.js';
import { measureFeatures } from '../../shared/problem/features.js';
import type { Formula } from '../../shared/problem/formula.js';
import { LONG_SHOT } from '../../shared/problem/kinds.js';
import type { Assignment } from '../../shared/problem/literals.js';
import { type NormalForm, toNormalForm } from '../../simplify/normal-form.js';
import {
  type Origins,
  toNewNumbers,
  toOldNumbers,
  withoutGaps,
} from '../../simplify/renumbering.js';
import { SearchLog } from './search-log.js';
import type { ProofOutput } from './writer.js';

/** Where the bounds on the formula are kept. Others may put models there, but no lower bound. */
export interface KnownBounds {
  readonly model: Assignment | undefined;
  readonly upper: bigint;
  takeModel(model: Assignment, cost: bigint, finder: string): void;
  takeLowerBound(bound: bigint, prover: string): void;
}

export interface ProverSetup {
  readonly engine: Engine;
  readonly code: Awaited<ReturnType<Engine['load']>>;
  readonly options?: Partial<OptionValues>;
  readonly seed?: number;
  /** It sits out a problem that it does not suit. */
  readonly isOptional?: boolean;
}

const BOARD_SHAPE = { writers: 1, engines: 1, tasks: 1, gaugesPerTask: 0, rings: 0 };

export class LoggedSearch {
  readonly counters: Counters;
  /** What the proof shows so far, in the formula's weights. */
  lowerBound = 0n;
  /** Why the engine does not take the problem, if it does not. */
  refusal: string | undefined;

  private readonly log: SearchLog;
  private normal: (NormalForm & { origins: Origins; bounds: Bounds }) | undefined;

  constructor(
    private readonly formula: Formula,
    private readonly prover: ProverSetup,
    private readonly known: KnownBounds,
    output: ProofOutput,
  ) {
    this.counters = zeroCounters(prover.engine.counters);
    this.log = new SearchLog(formula, output, () => {
      this.publishModel();
      return known;
    });
  }

  get hasProved(): boolean {
    return this.lowerBound >= this.known.upper;
  }

  /** May be left at any yield. */
  *run(): Steps {
    const { engine, code, options, seed = 0, isOptional } = this.prover;
    const { formula, origins } = yield* withoutGaps(this.formula);
    const normal = yield* toNormalForm(formula);
    if (!normal) return this.raiseLower(UNBOUNDED);
    const { problem, scale } = normal;
    const features = measureFeatures(problem);
    const reason = engine.declines(features);
    if (reason) this.refusal = `${engine.name} cannot write the proof, since ${reason}`;
    if (reason || (isOptional && engine.suitability(features) <= LONG_SHOT)) return;

    const board = createBoard({ ...BOARD_SHAPE, varCount: problem.varCount });
    const bounds = new Bounds(board, problem, 0, 0);
    this.normal = { ...normal, origins, bounds };
    this.log.useNormalForm(origins, scale);
    const search = code.search({
      problem,
      features,
      options: withDefaults(engine.options, { ...options, ...engine.certifiesWith }),
      counters: this.counters,
      random: new Random(seed),
      bounds,
      replica: 0,
      subtrees: new SubtreePool(board, 0, 0),
      exchange: undefined,
      memoryBudget: Infinity,
      deterministic: true,
      exact: true,
      proof: this.log,
    });
    for (let isDone = false; !isDone && !this.hasProved; yield) {
      this.adoptModel();
      const step = search.next();
      if (step.value === 'exhausted') bounds.raiseLower(Infinity);
      this.publishModel();
      this.raiseLower(this.asStated(bounds.exactLower));
      isDone = step.done === true;
    }
  }

  /** Ends the proof with the best model and the lower bound as they are now. */
  conclude(): void {
    this.log.conclude(this.lowerBound);
  }

  private adoptModel(): void {
    const { bounds, origins } = this.normal!;
    const { model, upper } = this.known;
    if (model && upper < this.asStated(bounds.exactUpper)) {
      bounds.offerModel(toNewNumbers(model, origins));
    }
  }

  private publishModel(): void {
    if (!this.normal) return;
    const { bounds, problem, origins } = this.normal;
    if (this.asStated(bounds.exactUpper) >= this.known.upper) return;
    const values = new Uint8Array(problem.varCount);
    bounds.readBestModel(values);
    const model = toOldNumbers(values, origins, this.formula.varCount);
    this.known.takeModel(model, this.asStated(bounds.exactUpper), this.prover.engine.name);
  }

  private raiseLower(bound: bigint): void {
    if (bound <= this.lowerBound) return;
    this.lowerBound = bound;
    this.known.takeLowerBound(bound, this.prover.engine.name);
  }

  private asStated(cost: bigint): bigint {
    const { offset, scale } = this.normal!;
    return cost === UNBOUNDED ? cost : offset + scale * cost;
  }
}
