/** Which engines take part in a run, and which threads, its hosts, may run a copy of each. */
import { type Engine, needsWorker } from '../../shared/engine/engine.js';
import { sum } from '../../shared/base/arrays.js';
import { InputError } from '../../shared/base/errors.js';
import type { Features } from '../../shared/problem/features.js';
import { type OptionValues, withDefaults } from '../../shared/engine/options.js';
import { ENGINES } from '../../strategies/registry.js';
import type { OptionOverrides } from '../api.js';
import { MEGABYTE } from '../machine.js';
import { PORTFOLIO_OPTIONS, type PortfolioOptions } from './options.js';

export interface Entrant extends Pick<Engine, 'name' | 'complete' | 'parallelism' | 'needsWorker'> {
  readonly suitability: number;
  readonly overrides: OptionValues | undefined;
  readonly counterNames: readonly string[];
  /** Its tasks, in the order in which it takes up threads. */
  readonly tasks: number[];
}

/** One copy of one engine on one host. It costs nothing until the scheduler first runs it. */
export interface Task {
  readonly entrant: number;
  readonly host: number;
  readonly replica: number;
  /** Its clause ring, if it shares clauses. */
  readonly ring: number | undefined;
  readonly memoryBudget: number;
}

export interface Plan {
  readonly hosts: number;
  /** The most suitable first. */
  readonly entrants: readonly Entrant[];
  readonly tasks: readonly Task[];
  readonly rings: number;
  /** Other machines search too, and the last ring carries their clauses. */
  readonly hasPeers: boolean;
  /** The seconds that an engine needs on a problem of this size before its record means much. */
  readonly warmUp: number;
  /** The host that starts late if it is new, so that V8 has a core on which to compile. */
  readonly latecomer: number | undefined;
  readonly options: PortfolioOptions;
}

export interface PlanRequest {
  readonly features: Features;
  readonly hosts: number;
  readonly cores: number;
  /** Among the threads of several machines, the number of the first one here. */
  readonly firstThread?: number | undefined;
  readonly engines: readonly string[] | undefined;
  readonly overrides: OptionOverrides;
  /** Bytes for all engines together. */
  readonly memory: number;
  readonly warn: (message: string) => void;
}

interface Candidate {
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

const LITERALS_PER_SLICE = 25;
const LEAST_WARM_UP = 0.05;
const WARM_UP_PER_LITERAL = 4e-7;

export function makePlan(request: PlanRequest): Plan {
  const { hosts, overrides, firstThread = 0 } = request;
  const hasPeers = request.firstThread !== undefined;
  const options = withDefaults(PORTFOLIO_OPTIONS, overrides.portfolio);
  const { admitted, copies, slack } = fitInMemory(chooseEngines(request), request);
  const places = placeCopies(admitted, copies, hosts);

  const sharers = admitted.flatMap(({ engine }, i) => (engine.sharesClauses ? [copies[i]] : []));
  // Clearing the rings would take longer than the opening does to settle a tiny problem.
  const isTiny =
    !hasPeers && request.features.literalCount < LITERALS_PER_SLICE * options.openingSlices;
  const sharing = options.shareClauses && !isTiny && sum(sharers) > (hasPeers ? 0 : 1);
  // Few of the copies that may run ever do, so the slack is shared among about that many.
  const extraMemory = slack / Math.min(sum(copies), admitted.length + hosts);
  const tasks: Task[] = [];
  let rings = 0;
  const entrants = admitted.map(({ engine, suitability, memory }, entrant): Entrant => {
    const first = tasks.length;
    for (let replica = 0; replica < copies[entrant]; replica++) {
      tasks.push({
        entrant,
        host: places[entrant][replica],
        replica: firstThread + replica,
        ring: sharing && engine.sharesClauses ? rings++ : undefined,
        memoryBudget: memory + extraMemory,
      });
    }
    return {
      name: engine.name,
      complete: engine.complete,
      parallelism: engine.parallelism,
      needsWorker: engine.needsWorker,
      suitability,
      overrides: overrides[engine.name],
      counterNames: Object.keys(engine.counters),
      tasks: Array.from({ length: copies[entrant] }, (_, replica) => first + replica),
    };
  });
  if (sharing && hasPeers) rings++;
  const warmUp = LEAST_WARM_UP + WARM_UP_PER_LITERAL * request.features.literalCount;
  const latecomer = hosts > 1 && hosts >= request.cores ? hosts - 1 : undefined;
  return { hosts, entrants, tasks, rings, hasPeers, warmUp, latecomer, options };
}

function chooseEngines({ features, engines: named, warn }: PlanRequest): Candidate[] {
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
function fitInMemory(
  candidates: Candidate[],
  { memory, hosts, warn }: PlanRequest,
): { admitted: Candidate[]; copies: number[]; slack: number } {
  let slack = memory;
  const reserve = (bytes: number): boolean => {
    if (bytes > slack) return false;
    slack -= bytes;
    return true;
  };
  const admitted = candidates.filter(({ engine, memory }) => {
    if (reserve(memory)) return true;
    const megabytes = Math.ceil(memory / MEGABYTE);
    warn(`${engine.name} sits out: the ${megabytes} MB that it needs are past the memory limit`);
    return false;
  });
  const copies = admitted.map(({ engine, memory }) => {
    const wanted = copiesWanted(engine, memory, hosts);
    let count = 1;
    while (count < wanted && reserve(memory)) count++;
    return count;
  });
  // Any copy is better than an idle thread, and the smallest leave room for the most.
  const [smallest] = admitted
    .filter(({ engine }) => hasCopies(engine))
    .sort((a, b) => a.memory - b.memory);
  while (smallest && sum(copies) < hosts && reserve(smallest.memory))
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

function copiesWanted({ parallelism }: Engine, memory: number, hosts: number): number {
  if (parallelism === 'split') return hosts;
  if (parallelism !== 'vary') return 1;
  return Math.min(hosts, Math.floor((RACING_MEMORY_PER_HOST * hosts) / memory));
}

/** The host of each copy of each engine. Further copies go first where nothing else runs. */
function placeCopies(admitted: readonly Candidate[], copies: number[], hosts: number): number[][] {
  const homes = chooseHomes(admitted, hosts);
  const used = new Set(homes);
  return homes.map((home, entrant) => {
    const others = Array.from({ length: hosts - 1 }, (_, step) => (home + 1 + step) % hosts);
    const isShort = copies[entrant] < hosts;
    if (isShort) others.sort((a, b) => Number(used.has(a)) - Number(used.has(b)));
    const places = [home, ...others.slice(0, copies[entrant] - 1)];
    for (const host of places) used.add(host);
    return places;
  });
}

/** Gives each engine's first copy to the least loaded host. */
function chooseHomes(admitted: readonly Candidate[], hosts: number): number[] {
  const loads = new Array<number>(hosts).fill(0);
  return admitted.map(({ engine, suitability }) => {
    // Host 0 may be the calling thread, which must not block.
    const first = needsWorker(engine) && hosts > 1 ? 1 : 0;
    const home = loads.indexOf(Math.min(...loads.slice(first)), first);
    // A local search soon stalls, and then takes little time.
    loads[home] += engine.complete ? suitability : 0.1;
    return home;
  });
}
