import { isSource, nameOf } from '../formats/byte-source.js';
import { checkSolveOptions } from '../portfolio/settings.js';
import { solve } from '../portfolio/solve.js';
import { InputError, InternalError } from '../shared/base/errors.js';
import type { Formula } from '../shared/problem/formula.js';
import { unknownName } from '../shared/base/suggest.js';
import { inTurns, type Steps } from '../shared/base/turns.js';
import { PROOF_METHODS, type ProofResult, type ProveOptions } from './api.js';
import { BadStep, TooLarge } from './checker/ledger.js';
import { translateCircular } from './circular.js';
import { Derivation } from './derivation.js';
import { Prover } from './methods.js';
import { ProofFile } from './proof-file.js';
import { checkFitsShortest } from './shortest/search.js';

/** The part of the time limit that the portfolio may take to find a best model. */
const SOLVING_SHARE = 0.5;
const WIND_UP_SECONDS = 0.5;
const PROGRESS_SECONDS = 0.2;
const OPTION_NAMES: readonly string[] = [
  'out',
  'method',
  'circular',
  'timeLimit',
  'threads',
  'signal',
  'onProgress',
  'onWarning',
] satisfies (keyof ProveOptions)[];

/**
 * Writes a proof of the optimum of `formula`, or that it has no model, or else of the lower bound
 * reached in the time. Rejects with `InputError` for bad options or a path that cannot be written.
 */
export async function prove(formula: Formula, options: ProveOptions): Promise<ProofResult> {
  checkProveOptions(options);
  if (options.method === 'shortest') checkFitsShortest(formula);
  const file = new ProofFile(options.out);
  try {
    return await new ProofRun(formula, options, file).run();
  } finally {
    file.discard();
  }
}

export function checkProveOptions(options: ProveOptions): void {
  if (typeof options?.out !== 'string') throw new InputError('prove needs a path in "out"');
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown !== undefined) throw unknownName('option', unknown, OPTION_NAMES);
  const { method = 'auto', circular, threads, timeLimit, signal } = options;
  if (!PROOF_METHODS.includes(method)) throw unknownName('proof method', method, PROOF_METHODS);
  if (circular !== undefined && (!isSource(circular) || method !== 'auto')) {
    throw new InputError('"circular" takes a path, a file: URL or a stream, and no method with it');
  }
  checkSolveOptions({ threads, timeLimit, signal });
}

class ProofRun {
  private readonly startedAt = performance.now();
  private reportedAt = 0;

  constructor(
    private readonly formula: Formula,
    private readonly options: ProveOptions,
    private readonly file: ProofFile,
  ) {}

  async run(): Promise<ProofResult> {
    const { file } = this;
    const { method = 'auto', circular } = this.options;
    const proof = new Derivation(this.formula);
    const prover = new Prover(proof, method, file);
    if (circular === undefined) await this.advance(prover, prover.prepare());
    else await translateCircular(proof, circular, nameOf(circular));
    // Saturation is complete by itself, and builds its own model.
    if (method !== 'saturation' && !proof.isClosed) await this.findModel(proof);
    if (circular === undefined) await this.advance(prover, prover.run());
    const outcome = prover.finish();
    file.commit();
    return { ...outcome, bytes: file.bytes, seconds: this.seconds };
  }

  private get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  /** The portfolio only tells the proof what to aim for. Nothing that it claims is trusted. */
  private async findModel(proof: Derivation): Promise<void> {
    const { threads, timeLimit, signal, onWarning } = this.options;
    const enough = new AbortController();
    const { model } = await solve(this.formula, {
      threads,
      timeLimit: timeLimit && Math.max(0, timeLimit - this.seconds) * SOLVING_SHARE,
      signal: signal ? AbortSignal.any([signal, enough.signal]) : enough.signal,
      onWarning,
      onProgress: ({ cost }) => {
        if (cost === proof.bound) enough.abort();
        this.report(proof.bound, cost, proof.steps);
      },
    });
    if (model) proof.offerModel(model);
  }

  private async advance(prover: Prover, work: Steps): Promise<void> {
    const { timeLimit = Infinity, signal, onWarning } = this.options;
    try {
      await inTurns(work, () => {
        const { model, upperBound, steps } = prover.proof;
        this.report(prover.lowerBound, model ? upperBound : null, steps);
        return signal?.aborted === true || this.seconds >= timeLimit;
      });
      const end = this.seconds + WIND_UP_SECONDS;
      if (prover.windUp()) await inTurns(work, () => this.seconds >= end);
    } catch (error) {
      if (error instanceof BadStep) throw new InternalError(`a bad proof step: ${error.message}`);
      if (!(error instanceof TooLarge)) throw error;
      onWarning?.(`stopped early: ${error.message}`);
    }
    prover.proof.abandonAttempts();
  }

  private report(lowerBound: bigint, cost: bigint | null, steps: number): void {
    const { seconds } = this;
    if (seconds < this.reportedAt + PROGRESS_SECONDS) return;
    this.reportedAt = seconds;
    this.options.onProgress?.({ lowerBound, cost, steps, seconds });
  }
}
