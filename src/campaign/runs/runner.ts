import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../shared/base/errors.js';
import { writingTo } from '../files.js';
import { commandFor, needsWcnf } from './command.js';
import { judge } from './judge.js';
import {
  describeMachine,
  nonStarter,
  type Outcome,
  type RunRequest,
  secondsOn,
  type Site,
} from './run.js';
import { readStated, type Stated } from './stated.js';
import { supervise } from './supervise.js';
import { Transcript } from './transcript.js';

/** Carries out runs on this machine: reads the instance, starts the solver, checks its answer. */
export class Runner {
  private readonly machine = describeMachine();
  /** Runs on one instance follow each other, so the last one is the one worth keeping. */
  private latest: { path: string; stated: Promise<Stated> } | undefined;

  constructor(private readonly site: Site) {}

  async run(request: RunRequest, signal: AbortSignal): Promise<Outcome> {
    const { path } = request;
    if (this.latest?.path !== path) this.latest = { path, stated: readStated(path, signal) };
    let stated: Stated;
    try {
      stated = await this.latest.stated;
    } catch (error) {
      signal.throwIfAborted();
      if (!(error instanceof InputError)) throw error;
      // A note is one line, so it leaves out the excerpt with the caret.
      return nonStarter('unreadable', error.message.split('\n  | ')[0]);
    }
    if (!stated.formula && needsWcnf(request.solver)) {
      return nonStarter(
        'declined',
        'its command asks for WCNF, and the instance is in another format',
      );
    }
    let folder: string | undefined;
    const scratch = (): string =>
      (folder ??= writingTo(tmpdir(), () => mkdtempSync(join(tmpdir(), 'maxfolio-'))));
    try {
      return await this.measure(request, stated, scratch, signal);
    } finally {
      if (folder) rmSync(folder, { recursive: true, force: true });
    }
  }

  private async measure(
    request: RunRequest,
    { subject, formula }: Stated,
    scratch: () => string,
    signal: AbortSignal,
  ): Promise<Outcome> {
    const { limits, clock } = request;
    const transcript = new Transcript(subject);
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
    const verdict = judge(subject, transcript, ending, inTime);
    return {
      ...verdict,
      lowerBound: verdict.status === 'optimal' ? verdict.cost : transcript.lowerBound,
      wallSeconds,
      cpuSeconds,
      peakMegabytes,
      bounds: transcript.bounds,
      counters: transcript.counters,
      machine: this.machine,
    };
  }
}
