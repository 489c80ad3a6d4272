/** From the lines of a results file to the figures of a report. */
import { basename, dirname, relative, sep } from 'node:path';
import { sum } from '../../shared/base/arrays.js';
import { InputError } from '../../shared/base/errors.js';
import { keyOf, type Result } from '../bench/results.js';
import { identityOf } from '../instances.js';
import { describeChange } from '../journal.js';
import {
  cheapestOf,
  isFault,
  isProof,
  type Limits,
  PENALTY_FACTOR,
  refutationOf,
  type RunStatus,
} from '../runs/run.js';

export interface Run extends Omit<Result, 'status'> {
  /** `refuted`: another run's checked model contradicts this one's claim. */
  readonly status: RunStatus | 'refuted';
  /** The instance's path below the folder that holds them all. */
  readonly name: string;
  /** The instance's folder. */
  readonly family: string;
  /** (best cost + 1) / (cost + 1), as in the evaluation's anytime track. */
  readonly anytimeScore: number;
}

/** One instance and seed, with a run of each contestant in the order of `contestants`. */
export type Heat = readonly Run[];

export interface Analysis {
  readonly limits: Limits;
  /** The best first. */
  readonly contestants: readonly string[];
  readonly runs: readonly Run[];
  readonly heats: readonly Heat[];
  readonly problems: readonly Run[];
  readonly cautions: readonly string[];
}

export interface Score {
  readonly solved: number;
  /** The mean time, with each unsolved run at twice the limit. */
  readonly par2: number;
  readonly anytime: number;
}

export const VIRTUAL_BEST = 'virtual best';

export function groupBy<Item>(items: readonly Item[], key: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(key(item));
    if (group) group.push(item);
    else groups.set(key(item), [item]);
  }
  return [...groups.values()];
}

/** The time of the fastest proof among `runs`, or infinity. */
export const secondsToProve = (runs: readonly Run[]): number =>
  Math.min(...runs.map(({ status, wallSeconds }) => (isProof(status) ? wallSeconds : Infinity)));

/** What the best of the chosen contestants achieves, heat by heat. */
export function scoreOf(heats: readonly Heat[], isChosen: (run: Run) => boolean): Score {
  const mean = (values: number[]): number => sum(values) / Math.max(1, values.length);
  const chosen = heats.map((heat) => heat.filter(isChosen));
  const times = chosen.map(secondsToProve);
  const penaltyAt = (at: number): number => PENALTY_FACTOR * heats[at][0].limits.timeLimit;
  return {
    solved: times.filter(Number.isFinite).length,
    par2: mean(times.map((seconds, at) => Math.min(seconds, penaltyAt(at)))),
    anytime: mean(chosen.map((runs) => Math.max(0, ...runs.map((run) => run.anytimeScore)))),
  };
}

export function analyse(results: readonly Result[]): Analysis {
  if (results.length === 0) throw new InputError('it holds no runs');
  checkComparable(results);
  const tookPlace = ({ status }: Result): boolean => status !== 'lost' && status !== 'unreadable';
  const distinct = groupBy(results, keyOf).map((tries) => tries.find(tookPlace) ?? tries[0]);
  const runs = assess(withoutMendedFiles(distinct));
  const names = [...new Set(runs.map(({ contestant }) => contestant))];
  const readable = runs.filter(({ status }) => status !== 'unreadable');
  const started = groupBy(readable, ({ instance, seed }) => `${seed} ${identityOf(instance)}`);
  const heats = started.filter((heat) => heat.length === names.length);

  const contestants = names
    .map((name) => ({ name, ...scoreOf(heats, (run) => run.contestant === name) }))
    .sort((a, b) => b.solved - a.solved || a.par2 - b.par2)
    .map(({ name }) => name);
  const rankOf = ({ contestant }: Run): number => contestants.indexOf(contestant);
  for (const heat of heats) heat.sort((a, b) => rankOf(a) - rankOf(b));

  const variety = (of: (run: Run) => string | undefined): number =>
    new Set(runs.map(of).filter(Boolean)).size;
  const unfinished = started.length - heats.length;
  const repeats = results.filter(tookPlace).length - distinct.filter(tookPlace).length;
  const cautions = [
    unfinished > 0 &&
      `Left out, since not every contestant has run them: ${unfinished} of ${started.length} pairs of instance and seed.`,
    repeats > 0 && `Left out, since they repeat earlier runs: ${repeats} of the lines.`,
    variety((run) => run.machine?.cpu) > 1 && 'The runs were made on different kinds of processor.',
    variety((run) => run.maxfolio) > 1 && 'The runs were made by different builds of maxfolio.',
  ].filter((caution) => caution !== false);
  const problems = runs.filter(({ status }) => status === 'refuted' || isFault(status));
  return { limits: results[0].limits, contestants, runs, heats, problems, cautions };
}

/** `bench` sees to this, but results files may also have been joined by hand. */
function checkComparable(results: readonly Result[]): void {
  for (const runs of groupBy(results, ({ contestant }) => contestant)) {
    for (const { limits, solver, contestant } of runs) {
      const change =
        describeChange(results[0].limits, limits) ?? describeChange(runs[0].solver, solver);
      if (change) throw new InputError(`it mixes settings: for ${contestant}, ${change}`);
    }
  }
}

function withoutMendedFiles(results: readonly Result[]): Result[] {
  const wasRead = ({ status }: Result): boolean => status !== 'unreadable';
  const readPaths = new Set(results.filter(wasRead).map(({ instance }) => instance.path));
  return results.filter((result) => wasRead(result) || !readPaths.has(result.instance.path));
}

function assess(results: readonly Result[]): Run[] {
  const root = commonFolder(results.map(({ instance }) => instance.path));
  return groupBy(results, ({ instance }) => identityOf(instance)).flatMap((rivals) => {
    const name = relative(root, rivals[0].instance.path);
    const family = name.includes(sep) ? dirname(name) : basename(root);
    const winner = cheapestOf(rivals);
    const best = winner?.cost ? BigInt(winner.cost) : undefined;
    return rivals.map((result): Run => {
      const run = { ...result, name, family, anytimeScore: 0 };
      const claim = refutationOf(result, best);
      if (claim) {
        const note = `it ${claim}, but ${winner?.contestant} has a model of cost ${best}`;
        return { ...run, status: 'refuted', note };
      }
      if (result.cost !== null) run.anytimeScore = closeness(BigInt(result.cost), best!);
      else if (result.status === 'unsatisfiable') run.anytimeScore = 1;
      return run;
    });
  });
}

/** (best + 1) / (cost + 1), in a form that also suits negative costs. */
function closeness(cost: bigint, best: bigint): number {
  const scale = Math.abs(Number(best)) + 1;
  return scale / (scale + Number(cost - best));
}

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0]);
  for (const path of paths) {
    while (!path.startsWith(folder + sep) && folder !== dirname(folder)) folder = dirname(folder);
  }
  return folder;
}
