/** The folder through which a job array gets its runs and hands back their outcomes. */
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../shared/base/errors.js';
import { makeFolder, readIfThere, replaceFile } from '../files.js';
import { parseJson } from '../journal.js';
import { type Outcome, outcomeSchema, type RunRequest, type Site } from '../runs/run.js';
import { Runner } from '../runs/runner.js';

interface Manifest {
  readonly version: number;
  readonly site: Site;
  readonly requests: readonly RunRequest[];
}

const BATCH_VERSION = 1;
const NAME_PREFIX = 'maxfolio-';
const MANIFEST = 'runs.json';
/** Whatever varies comes as an argument, so no name can be taken for shell text. */
const JOB_SCRIPT = '#!/bin/sh\nexec "$@" "$SLURM_ARRAY_TASK_ID"\n';

export class Batch {
  constructor(readonly folder: string) {}

  static create(parent: string, site: Site, requests: readonly RunRequest[]): Batch {
    const batch = new Batch(join(parent, NAME_PREFIX + randomUUID()));
    const manifest: Manifest = { version: BATCH_VERSION, site, requests };
    makeFolder(batch.folder);
    replaceFile(batch.script, JOB_SCRIPT);
    replaceFile(join(batch.folder, MANIFEST), JSON.stringify(manifest));
    return batch;
  }

  static allIn(parent: string): Batch[] {
    const names = existsSync(parent) ? readdirSync(parent) : [];
    const ours = names.filter((name) => name.startsWith(NAME_PREFIX));
    return ours.map((name) => new Batch(join(parent, name)));
  }

  /** Also the name of its job. */
  get name(): string {
    return basename(this.folder);
  }

  get script(): string {
    return join(this.folder, 'job.sh');
  }

  readManifest(): Manifest | undefined {
    const path = join(this.folder, MANIFEST);
    const manifest = parseJson(readIfThere(path)) as Manifest | undefined;
    if (!manifest || manifest.version === BATCH_VERSION) return manifest;
    throw new InputError(`${path}: another version of maxfolio wrote this`);
  }

  /** What a task of the array does, on its node. */
  async runTask(task: number, signal: AbortSignal): Promise<void> {
    const manifest = this.readManifest();
    const request = manifest?.requests[task];
    if (!manifest || !request) throw new InputError(`${this.folder} has no task ${task}`);
    const outcome = await new Runner(manifest.site).run(request, signal);
    replaceFile(join(this.folder, `${task}.json`), JSON.stringify(outcome));
  }

  /** The outcomes that have arrived for `tasks`. One listing spares a shared file system. */
  outcomesOf(tasks: Iterable<number>): [task: number, outcome: Outcome][] {
    const names = new Set(readdirSync(this.folder));
    return [...tasks].flatMap((task) => {
      if (!names.has(`${task}.json`)) return [];
      const text = readIfThere(join(this.folder, `${task}.json`));
      const { data } = outcomeSchema.safeParse(parseJson(text));
      return data ? [[task, data]] : [];
    });
  }

  /** Slurm writes here why it ended a task, such as for its time limit. */
  lastWordsOf(task: number): string {
    const log = readIfThere(join(this.folder, `${task}.log`)).trim();
    return log.slice(log.lastIndexOf('\n') + 1);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
