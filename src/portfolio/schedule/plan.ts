/** Which engines take part in a run, and which threads, its hosts, may run a copy of each. */
import { type Engine, needsWorker } from '../../shared/engine/engine.js';
import { sum } from '../../shared/base/arrays.js';
import type { Features } from '../../shared/problem/features.js';
import { type OptionValues, withDefaults } from '../../shared/engine/options.js';
import type { OptionOverrides } from '../api.js';
import { chooseEngines, fitInMemory } from './admission.js';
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
  /** Its number among the engine's copies on all machines, which seeds it. */
  readonly stream: number;
  /** The same, but 0 for an engine's first copy, on whichever machine that is. */
  readonly replica: number;
  /** Its team on the board, and its seat there. A team's tasks are consecutive. */
  readonly team: { readonly index: number; readonly seat: number } | undefined;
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
  readonly teams: number;
  /** Other machines search too, and the last ring carries their clauses. */
  readonly hasPeers: boolean;
  /** The seconds that an engine needs on a problem of this size before its record means much. */
  readonly warmUp: number;
  /** Threads for each core, or 1. A slice takes that much longer than it would with a core of its own. */
  readonly crowding: number;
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

const LITERALS_PER_SLICE = 25;
const LEAST_WARM_UP = 0.05;
const WARM_UP_PER_LITERAL = 4e-7;

export function makePlan(request: PlanRequest): Plan {
  const { hosts, overrides, firstThread = 0 } = request;
  const hasPeers = request.firstThread !== undefined;
  const options = withDefaults(PORTFOLIO_OPTIONS, overrides.portfolio);
  const { admitted, copies, slack } = fitInMemory(chooseEngines(request), request);
  const profiles = admitted.map(({ engine, suitability }) => ({ ...engine, suitability }));
  const places = placeCopies(chooseHomes(profiles, hosts), copies, hosts);
  // As far as a machine can tell when it joins, it is the last.
  const homesAmongAll = chooseHomes(profiles, firstThread + hosts);

  const sharers = admitted.flatMap(({ engine }, i) => (engine.sharesClauses ? [copies[i]] : []));
  // Clearing the rings would take longer than the opening does to settle a tiny problem.
  const isTiny =
    !hasPeers && request.features.literalCount < LITERALS_PER_SLICE * options.openingSlices;
  const sharing = options.shareClauses && !isTiny && sum(sharers) > (hasPeers ? 0 : 1);
  // Few of the copies that may run ever do, so the slack is shared among about that many.
  const extraMemory = slack / Math.min(sum(copies), admitted.length + hosts);
  const tasks: Task[] = [];
  let [rings, teams] = [0, 0];
  const entrants = admitted.map(({ engine, suitability, memory }, entrant): Entrant => {
    const first = tasks.length;
    const teamSize = sharing && engine.teamsUp ? options.teamSize : 1;
    for (let copy = 0; copy < copies[entrant]; copy++) {
      const seat = copy % teamSize;
      const leads = seat === 0 && Math.min(teamSize, copies[entrant] - copy) > 1;
      if (leads) teams++;
      tasks.push({
        entrant,
        host: places[entrant][copy],
        stream: firstThread + copy,
        replica: copy === 0 && homesAmongAll[entrant] >= firstThread ? 0 : firstThread + copy,
        team: leads || seat > 0 ? { index: teams - 1, seat } : undefined,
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
      tasks: Array.from({ length: copies[entrant] }, (_, copy) => first + copy),
    };
  });
  if (sharing && hasPeers) rings++;
  const warmUp = LEAST_WARM_UP + WARM_UP_PER_LITERAL * request.features.literalCount;
  const crowding = Math.max(1, hosts / request.cores);
  const latecomer = hosts > 1 && hosts >= request.cores ? hosts - 1 : undefined;
  return { hosts, entrants, tasks, rings, teams, hasPeers, warmUp, crowding, latecomer, options };
}

/** The host of each copy of each engine. Further copies go first where nothing else runs. */
function placeCopies(homes: number[], copies: number[], hosts: number): number[][] {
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
export function chooseHomes(
  engines: readonly Pick<Entrant, 'complete' | 'parallelism' | 'needsWorker' | 'suitability'>[],
  hosts: number,
): number[] {
  const loads = new Array<number>(hosts).fill(0);
  return engines.map((engine) => {
    // Host 0 may be the calling thread, which must not block.
    const first = needsWorker(engine) && hosts > 1 ? 1 : 0;
    const home = loads.indexOf(Math.min(...loads.slice(first)), first);
    // A local search soon stalls, and a tree can be split to wherever there is room.
    const stays = engine.parallelism === 'split' ? 0.5 : 1;
    loads[home] += engine.complete ? stays * engine.suitability : 0.1;
    return home;
  });
}
