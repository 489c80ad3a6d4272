/**
 * Solves with a proof, in place of the race. The engines that can certify take turns in the calling
 * thread, each with a proof of its own, and the one with the best bound is kept. The other threads
 * solve as usual, and only their models count.
 */
import type { EngineReport, Progress, SolveOptions, SolveResult } from '../../portfolio/api.js';
import type { Run } from '../../portfolio/run.js';
import type { Searcher, Setting } from '../../portfolio/session.js';
import { solve } from '../../portfolio/solve.js';
import type { Standing } from '../../portfolio/standing.js';
import { type Stage, stateFormula } from '../../portfolio/statement.js';
import type { Reporting } from '../../portfolio/tally.js';
import { InputError } from '../../shared/base/errors.js';
import { inTurns, type Steps } from '../../shared/base/turns.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import type { Engine } from '../../shared/engine/engine.js';
import type { Formula } from '../../shared/problem/formula.js';
import type { Assignment } from '../../shared/problem/literals.js';
import { ENGINES } from '../../strategies/registry.js';
import { ProofFile } from '../proof-file.js';
import { type KnownBounds, LoggedSearch } from './logged-search.js';

/** Slices for which the first engine is alone, and then alone in its thread. */
const SLICES_BEFORE_FINDERS = 20;
const SLICES_BEFORE_RIVALS = 400;

const CERTIFYING = ENGINES.filter((engine) => engine.certifiesWith);
const CERTIFYING_NAMES = CERTIFYING.map(({ name }) => name);

/** The file at `path` proves the result's lower bound, and holds its model. */
export async function solveWithProof(
  run: Run,
  formula: Formula,
  path: string,
  { start, onProgress }: { start?: Assignment } & Pick<SolveOptions, 'onProgress'>,
): Promise<SolveResult> {
  const certifier = new Certifier(run, formula, path);
  try {
    const result = await run.solve(stateFormula(formula, { start }), {
      session: certifier,
      onProgress(progress) {
        certifier.noteBest(progress);
        onProgress?.(progress);
      },
    });
    await certifier.keepBestProof();
    return result;
  } finally {
    certifier.discardDrafts();
  }
}

interface Prover {
  readonly name: string;
  readonly file: ProofFile;
  readonly search: LoggedSearch;
  readonly steps: Steps;
  seconds: number;
  isDone: boolean;
}

class Certifier implements Searcher, Reporting, KnownBounds {
  readonly idleSeconds = 0;
  model: Assignment | undefined;
  upper = UNBOUNDED;

  private readonly waiting: Engine[];
  private readonly provers: Prover[] = [];
  private standing: Standing | undefined;

  constructor(
    private readonly run: Run,
    private readonly formula: Formula,
    private readonly path: string,
  ) {
    this.waiting = CERTIFYING.filter(({ name }) => run.options.engines?.includes(name) ?? true);
    if (this.waiting.length > 0) return;
    throw new InputError(`a proof needs one of these engines: ${CERTIFYING_NAMES.join(', ')}`);
  }

  get engines(): EngineReport[] {
    return this.provers.map(({ name, search, seconds, isDone }) => {
      const going = this.standing!.isOver ? 'stopped' : 'running';
      const state = search.hasProved ? 'finished' : isDone ? 'gave-up' : going;
      return { name, state, seconds, threads: 1, counters: { ...search.counters } };
    });
  }

  noteBest({ model, cost }: Progress): void {
    if (model && cost !== null) [this.model, this.upper] = [model, cost];
  }

  takeModel(model: Assignment, cost: bigint, finder: string): void {
    this.standing!.takeModel(model, cost, finder);
  }

  takeLowerBound(bound: bigint, prover: string): void {
    this.standing!.takeLowerBound(bound, prover);
  }

  async search(_: Stage, { standing, tally }: Setting): Promise<void> {
    this.standing = standing;
    const prove = (rounds: number): Promise<unknown> =>
      inTurns(this.takeTurns(rounds), () => standing.isOver);
    await tally.following(this, async () => {
      await prove(SLICES_BEFORE_FINDERS);
      const finders = { engines: [], idleSeconds: 0 };
      const finding = tally.following(finders, () => this.findModels(standing, finders));
      const proving = prove(Infinity).finally(standing.end);
      // A failure of either ends the other, and neither is left running.
      finding.catch(standing.end);
      await Promise.allSettled([proving, finding]);
      await Promise.all([proving, finding]);
    });
  }

  async keepBestProof(): Promise<void> {
    const { provers } = this;
    if (provers.length === 0) await this.admitNext();
    const refusals = provers.map(({ search }) => search.refusal);
    if (this.waiting.length === 0 && refusals.every(Boolean)) throw new InputError(refusals[0]);
    const { search, file } = provers.reduce((best, it) =>
      it.search.lowerBound > best.search.lowerBound ? it : best,
    );
    search.conclude();
    file.commit();
  }

  discardDrafts(): void {
    for (const { file } of this.provers) file.discard();
  }

  private async admitNext(): Promise<void> {
    const { engines, options, seed } = this.run.options;
    const engine = this.waiting.shift()!;
    const { name } = engine;
    const isOptional = engines === undefined && this.provers.length > 0;
    const setup = { engine, code: await engine.load(), options: options?.[name], seed, isOptional };
    const file = new ProofFile(this.path, name);
    const search = new LoggedSearch(this.formula, setup, this, file);
    this.provers.push({ name, file, search, steps: search.run(), seconds: 0, isDone: false });
  }

  private *takeTurns(rounds: number): Steps {
    for (let round = 0; round < rounds && !this.standing!.isOver; round++) {
      const running = this.provers.filter(({ isDone }) => !isDone);
      if (this.waiting.length > 0 && (running.length === 0 || round >= SLICES_BEFORE_RIVALS)) {
        yield this.admitNext();
      } else if (running.length === 0) {
        return;
      }
      for (const prover of running) {
        const started = performance.now();
        prover.isDone = prover.steps.next().done === true;
        prover.seconds += (performance.now() - started) / 1000;
        yield;
      }
    }
  }

  private async findModels(
    { signal }: Standing,
    report: { engines: readonly EngineReport[] },
  ): Promise<void> {
    const { threads, options, warn: onWarning } = this.run;
    const engines = options.engines?.filter((name) => !CERTIFYING_NAMES.includes(name));
    if (threads === 1 || engines?.length === 0 || signal.aborted) return;
    const onProgress = ({ model, cost, foundBy, engines }: Progress): void => {
      report.engines = engines;
      if (model) this.takeModel(model, cost!, foundBy!);
    };
    const own = { threads: threads - 1, engines, start: this.model, signal, onProgress, onWarning };
    onProgress(await solve(this.formula, { ...options, ...own }));
  }
}
