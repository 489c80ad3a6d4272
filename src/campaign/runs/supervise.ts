/** Runs a shell command in a process group of its own, measures it, and holds it to its limits. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { GroupMeter } from './group-meter.js';
import { type Outcome, type RunRequest, secondsOn } from './run.js';

export interface Launch extends Pick<RunRequest, 'limits' | 'clock'> {
  /** Shell text, which sees `words` as `$1`, `$2` and so on. */
  readonly script: string;
  readonly words: readonly string[];
  readonly directory: string;
  readonly signal: AbortSignal;
  readonly onOutput: (text: string, seconds: number) => void;
}

export interface Ending extends Pick<Outcome, 'wallSeconds' | 'cpuSeconds' | 'peakMegabytes'> {
  /** As a shell gives it: 128 plus the number of a fatal signal. */
  readonly exitCode: number;
  readonly exceeded: 'time' | 'memory' | undefined;
  /** The end of standard error. */
  readonly errors: string;
}

/** Between SIGTERM and SIGKILL, for printing the best model. */
const GRACE_MILLISECONDS = 1000;
/** Looks come often at first, so that short runs are measured too. */
const FIRST_LOOK_MILLISECONDS = 2;
const LONGEST_LOOK_MILLISECONDS = 50;
/** A limit on CPU time would never end a run that sleeps. */
export const WALL_PER_CPU_LIMIT = 10;
const KEPT_ERROR_LENGTH = 2000;

/**
 * Descriptor 3 leads to us. It closes however we die, and the guard then ends the group. The shell
 * outlives SIGTERM and sends its CPU times back on it, since Node does not tell a child's usage.
 */
const WRAPPER = `
(trap '' TERM; read -r _ <&3; kill -s KILL 0) >/dev/null 2>&1 &
trap : TERM
trap 'times >&3' EXIT
script=$1; shift; eval "$script"`;

/** Post: no process of the group is left. Rejects with the signal's reason if that ends the run. */
export async function supervise(launch: Launch): Promise<Ending> {
  const { script, words, directory, limits, clock, signal, onOutput } = launch;
  signal.throwIfAborted();
  const startedAt = performance.now();
  const seconds = (): number => Math.round(performance.now() - startedAt) / 1000;
  const child = spawn('/bin/sh', ['-c', WRAPPER, 'sh', script, ...words], {
    cwd: directory,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  await once(child, 'spawn');
  const group = child.pid as number;
  const pipes = child.stdio.slice(1).map((pipe) => (pipe as Readable).setEncoding('utf8'));
  let errors = '';
  let times = '';
  pipes[0].on('data', (text: string) => onOutput(text, seconds()));
  pipes[1].on('data', (text: string) => (errors = (errors + text).slice(-KEPT_ERROR_LENGTH)));
  pipes[2].on('data', (text: string) => (times = (times + text).slice(-KEPT_ERROR_LENGTH)));

  const meter = new GroupMeter(group);
  let exceeded: Ending['exceeded'];
  let killAt = Infinity;
  let timer = setTimeout(look, FIRST_LOOK_MILLISECONDS);
  function look(): void {
    meter.sample();
    const wallSeconds = seconds();
    const used = secondsOn(clock, { wallSeconds, cpuSeconds: meter.cpuSeconds });
    const left = Math.min(
      limits.timeLimit - used,
      limits.timeLimit * WALL_PER_CPU_LIMIT - wallSeconds,
    );
    if ((meter.peakMegabytes ?? 0) > (limits.memoryLimit ?? Infinity)) exceeded ??= 'memory';
    if (left <= 0 && !exceeded) {
      exceeded = 'time';
      killAt = performance.now() + GRACE_MILLISECONDS;
      signalGroup(group, 'SIGTERM');
    }
    if (signal.aborted || exceeded === 'memory' || performance.now() >= killAt) {
      signalGroup(group, 'SIGKILL');
    }
    const pause = Math.min(wallSeconds / 4, exceeded ? Infinity : left) * 1000;
    timer = setTimeout(look, Math.min(Math.max(pause, 1), LONGEST_LOOK_MILLISECONDS));
  }

  const closed = new Promise((resolve) => child.once('close', resolve));
  const [code, fatal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  const wallSeconds = seconds();
  clearTimeout(timer);
  signalGroup(group, 'SIGKILL');
  // A process that has left the group could hold the pipes open for ever.
  await Promise.race([closed, sleep(GRACE_MILLISECONDS, undefined, { ref: false })]);
  for (const pipe of pipes) pipe.destroy();
  signal.throwIfAborted();
  return {
    exitCode: code ?? 128 + constants.signals[fatal],
    exceeded,
    errors,
    wallSeconds,
    cpuSeconds: Math.max(meter.cpuSeconds, sumOfTimes(times)),
    peakMegabytes: meter.peakMegabytes,
  };
}

function signalGroup(group: number, name: NodeJS.Signals): void {
  try {
    process.kill(-group, name);
  } catch {
    // All of it has ended already.
  }
}

/** Adds up what the shell's `times` prints, such as `0m1.25s`. */
function sumOfTimes(text: string): number {
  let total = 0;
  for (const [, minutes, seconds] of text.matchAll(/(\d+)m([\d.,]+)s/g)) {
    total += 60 * Number(minutes) + Number(seconds.replace(',', '.'));
  }
  return Math.round(total * 1000) / 1000;
}
