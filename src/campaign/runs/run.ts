/** What a run is given, and what is recorded of it. */
import { cpus, hostname, totalmem } from 'node:os';
import { z } from 'zod';
import { MEGABYTE, usableCores } from '../../portfolio/machine.js';

export const configurationSchema = z.object({
  engines: z.array(z.string()).readonly().optional(),
  options: z
    .record(z.string(), z.record(z.string(), z.union([z.boolean(), z.number(), z.string()])))
    .optional(),
});
export type Configuration = z.infer<typeof configurationSchema>;

/** The name of maxfolio with all its engines. */
export const PORTFOLIO = 'portfolio';

/** An outside solver's shell command, or a configuration of maxfolio. */
export const solverSchema = z.union([z.object({ command: z.string() }), configurationSchema]);
export type Solver = z.infer<typeof solverSchema>;

export const limitsSchema = z.object({
  timeLimit: z.number().positive(),
  memoryLimit: z.number().positive().nullable(),
  threads: z.int().positive(),
});
export type Limits = z.infer<typeof limitsSchema>;

export interface RunRequest {
  readonly path: string;
  readonly solver: Solver;
  readonly seed: number;
  readonly limits: Limits;
  /** Which time the limit is on. */
  readonly clock: 'wall' | 'cpu';
}

/** Where runs start from. */
export interface Site {
  /** The words that start maxfolio. */
  readonly maxfolio: readonly string[];
  /** The working directory of outside solvers. */
  readonly directory: string;
}

const ANSWERS = ['optimal', 'unsatisfiable', 'feasible', 'unknown'] as const;
const FAULTS = ['crashed', 'invalid', 'unreadable', 'lost'] as const;
const decimal = z.string().regex(/^-?\d+$/);

export const outcomeSchema = z.object({
  status: z.enum([...ANSWERS, 'declined', 'out-of-memory', ...FAULTS]),
  /** The cost of the last model, which has been checked, as a whole number to minimise. */
  cost: decimal.nullable(),
  /** The same as an `o` line gives it, where that differs: if maximised, ranked or fractional. */
  objective: z.string().optional(),
  lowerBound: decimal.nullable(),
  wallSeconds: z.number().nonnegative(),
  cpuSeconds: z.number().nonnegative(),
  peakMegabytes: z.number().nullable(),
  /** Seconds, lower bound and upper bound, as the solver announced them. */
  bounds: z.array(z.tuple([z.number(), decimal.nullable(), decimal.nullable()])),
  counters: z.record(z.string(), z.number()),
  note: z.string(),
  machine: z
    .object({
      host: z.string(),
      cpu: z.string(),
      cores: z.number(),
      megabytes: z.number(),
      system: z.string(),
      node: z.string(),
    })
    .nullable(),
});
export type Outcome = z.infer<typeof outcomeSchema>;
export type RunStatus = Outcome['status'];

export const isProof = (status: string): boolean =>
  status === 'optimal' || status === 'unsatisfiable';

export const isFault = (status: string): boolean => FAULTS.some((fault) => fault === status);

/** An unsolved run counts as this many time limits: the measure known as PAR-2. */
export const PENALTY_FACTOR = 2;

export const secondsOn = (
  clock: RunRequest['clock'],
  { cpuSeconds, wallSeconds }: Pick<Outcome, 'cpuSeconds' | 'wallSeconds'>,
): number => (clock === 'cpu' ? cpuSeconds : wallSeconds);

/** The outcome of a run that never took place. */
export const nonStarter = (status: RunStatus, note: string): Outcome => ({
  status,
  cost: null,
  lowerBound: null,
  wallSeconds: 0,
  cpuSeconds: 0,
  peakMegabytes: null,
  bounds: [],
  counters: {},
  note,
  machine: null,
});

export const describeMachine = (): Outcome['machine'] => ({
  host: hostname(),
  cpu: cpus()[0]?.model ?? 'unknown',
  cores: usableCores(),
  megabytes: Math.round(totalmem() / MEGABYTE),
  system: `${process.platform} ${process.arch}`,
  node: process.version,
});

/** Why a checked model of cost `best` shows that `outcome` is wrong; undefined if it does not. */
export function refutationOf(outcome: Outcome, best: bigint | undefined): string | undefined {
  const { status, cost, lowerBound } = outcome;
  if (best === undefined) return undefined;
  if (status === 'unsatisfiable') return 'claims that there is no model';
  if (status === 'optimal' && cost !== null && BigInt(cost) > best) {
    return `claims the optimum ${cost}`;
  }
  const isTooHigh = lowerBound !== null && BigInt(lowerBound) > best;
  return isTooHigh ? `claims the lower bound ${lowerBound}` : undefined;
}

/** The outcome with the cheapest model, if any has one. */
export function cheapestOf<Run extends Outcome>(outcomes: readonly Run[]): Run | undefined {
  const withModels = outcomes.filter(({ cost }) => cost !== null);
  return withModels.sort((a, b) => Number(BigInt(a.cost ?? 0) - BigInt(b.cost ?? 0)))[0];
}
