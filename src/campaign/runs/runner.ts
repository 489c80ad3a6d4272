import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readFormula } from '../../formats/read-formula.js';
import { InputError } from '../../shared/base/errors.js';
import type { Formula } from '../../shared/problem/formula.js';
import { writingTo } from '../files.js';
import { commandFor } from './command.js';
import { judge } from './judge.js';
import {
  describeMachine,
  nonStarter,
  type Outcome,
  type RunRequest,
  secondsOn,
  type Site,
} from './run.js';
import { supervise } from './supervise.js';
import { Transcript } from './transcript.js';

/** Carries out runs on this machine: reads the instance, starts the solver, checks its answer. */
export class Runner {
  private readonly machine = describeMachine();
  /** Runs on one instance follow each other, so the last formula is the one worth keeping. */
  private latest: { path: string; formula: Promise<Formula> } | undefined;

  constructor(private readonly site: Site) {}

  async run(request: RunRequest, signal: AbortSignal): Promise<Outcome> {
    const { path } = request;
    if (this.latest?.path !== path) this.latest = { path, formula: readFormula(path, { signal }) };
    let formula: Formula;
    try {
      formula = await this.latest.formula;
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof InputError) return nonStarter('unreadable', error.message);
      throw error;
    }
    let folder: string | undefined;
    const scratch = (): string =>
      (folder ??= writingTo(tmpdir(), () => mkdtempSync(join(tmpdir(), 'maxfolio-'))));
    try {
      return await this.measure(request, formula, scratch, signal);
    } finally {
      if (folder) rmSync(folder, { recursive: true, force: true });
    }
  }

  private async measure(
    request: RunRequest,
    formula: Formula,
    scratch: () => string,
    signal: AbortSignal,
  ): Promise<Outcome> {
    const { limits, clock } = request;
    const transcript = new Transcript();
    const ending = await supervise({
      ...(await commandFor(request, formula, this.site, scratch)),
      directory: this.site.directory,
      limits,
      clock,
      signal,
      onOutput: (text, seconds) => transcript.write(text, seconds),
    });
    const { wallSeconds, cpuSeconds, peakMegabytes, exceeded } = ending;
    transcript.endLine(wallSeconds);
    const inTime = !exceeded && secondsOn(clock, ending) <= limits.timeLimit;
    const { status, cost, note } = judge(formula, transcript, ending, inTime);
    return {
      status,
      cost,
      lowerBound: status === 'optimal' ? cost : transcript.lowerBound,
      wallSeconds,
      cpuSeconds,
      peakMegabytes,
      bounds: transcript.bounds,
      counters: transcript.counters,
      note,
      machine: this.machine,
    };
  }
}
