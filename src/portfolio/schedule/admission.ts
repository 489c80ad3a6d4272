/** Which engines suit a problem, and how many copies of each the memory allows. */
import { sum } from '../../shared/base/arrays.js';
import { InputError } from '../../shared/base/errors.js';
import type { Engine } from '../../shared/engine/engine.js';
import { ENGINES } from '../../strategies/registry.js';
import { MEGABYTE } from '../machine.js';
import type { PlanRequest } from './plan.js';

export interface Candidate {
  readonly engine: Engine;
  readonly suitability: number;
  readonly memory: number;
}

/** An engine that the user names gets real time even where we would not have chosen it. */
const LEAST_NAMED_SUITABILITY = 0.1;
/** Unless named, an engine is worth this many bytes for each unit of suitability... */
const MEMORY_PER_SUITABILITY = 2048 * MEGABYTE;
/** ...but one as suitable as this is worth whatever it takes. */
const ESSENTIAL_SUITABILITY = 0.5;
/** Room for a copy to grow, as a multiple of what it needs to start. */
const GROWTH_ALLOWANCE = 1.25;

/** A racing copy adds little, so on a large problem it is not worth its memory. */
const RACING_MEMORY_PER_HOST = 256 * MEGABYTE;
/** One in a team adds more, and on a problem that falls apart it loads only a part. */
const TEAM_MEMORY_PER_HOST = 512 * MEGABYTE;

export function chooseEngines({ features, engines: named, warn }: PlanRequest): Candidate[] {
  const candidates: Candidate[] = [];
  const refusals: string[] = [];
  for (const engine of ENGINES) {
    if (named && !named.includes(engine.name)) continue;
    const reason = engine.declines(features);
    if (reason !== undefined) {
      refusals.push(`${engine.name} sits out because ${reason}`);
      continue;
    }
    const suitability = Math.max(engine.suitability(features), named ? LEAST_NAMED_SUITABILITY : 0);
    const memory = engine.memory(features) * GROWTH_ALLOWANCE;
    // A problem too large to prove still needs its models.
    const isEssential =
      suitability >= ESSENTIAL_SUITABILITY || (!engine.complete && suitability > 0);
    const isWorthIt = isEssential || memory < suitability * MEMORY_PER_SUITABILITY;
    if (named || isWorthIt) candidates.push({ engine, suitability, memory });
    else refusals.push(`${engine.name} does not suit it`);
  }
  if (candidates.length === 0) {
    throw new InputError(`no engine accepts this instance: ${refusals.join('; ')}`);
  }
  if (named) refusals.forEach((refusal) => warn(refusal));
  return candidates.sort((a, b) => b.suitability - a.suitability);
}

/** Admits one copy of each engine that fits, the most suitable first, and then further copies. */
export function fitInMemory(
  candidates: Candidate[],
  { memory, hosts, warn }: PlanRequest,
): { admitted: Candidate[]; copies: number[]; slack: number } {
  let slack = memory;
  const reserve = (bytes: number): boolean => {
    if (bytes > slack) return false;
    slack -= bytes;
    return true;
  };
  // Models come first: an incomplete engine has first call, and makes do with less if it must.
  const byCall = candidates.toSorted((a, b) => +a.engine.complete - +b.engine.complete);
  const fitting = new Set(byCall.filter(({ memory }) => reserve(memory)));
  const admitted = candidates.flatMap((candidate) => {
    if (fitting.has(candidate)) return [candidate];
    const { name, complete } = candidate.engine;
    const need = `the ${Math.ceil(candidate.memory / MEGABYTE)} MB that it needs`;
    const fate = complete ? 'sits out' : 'is cut down';
    warn(`${name} ${fate}: ${need} are past the memory limit, which --memory-limit sets`);
    return complete ? [] : [{ ...candidate, memory: 0 }];
  });
  const copies = admitted.map((candidate) => {
    const { engine, memory } = candidate;
    const wanted = fitting.has(candidate) ? copiesWanted(engine, memory, hosts) : 1;
    let count = 1;
    while (count < wanted && reserve(memory)) count++;
    return count;
  });
  // Any copy is better than an idle thread, and the smallest leave room for the most.
  const [smallest] = candidates
    .filter(({ engine }) => hasCopies(engine))
    .sort((a, b) => a.memory - b.memory);
  while (fitting.has(smallest) && sum(copies) < hosts && reserve(smallest.memory))
    copies[admitted.indexOf(smallest)]++;
  if (smallest && sum(copies) < hosts) {
    const idle = hosts - sum(copies);
    const megabytes = Math.ceil((idle * smallest.memory) / MEGABYTE);
    warn(
      `${idle} of ${hosts} threads stay idle: they need ${megabytes} MB more than --memory-limit, or the machine, allows`,
    );
  }
  return { admitted, copies, slack };
}

const hasCopies = ({ parallelism }: Engine): boolean =>
  parallelism === 'split' || parallelism === 'vary';

function copiesWanted({ parallelism, teamsUp }: Engine, memory: number, hosts: number): number {
  if (parallelism === 'split') return hosts;
  if (parallelism !== 'vary') return 1;
  const perHost = teamsUp ? TEAM_MEMORY_PER_HOST : RACING_MEMORY_PER_HOST;
  return Math.min(hosts, Math.floor((perHost * hosts) / memory));
}
