/** Runs an engine on the test's own thread, with no simplification before it. */
import { createBoard, isStopped, NO_TASK, UNBOUNDED } from '../../src/shared/board/board.js';
import { Bounds } from '../../src/shared/board/bounds.js';
import { ClauseExchange } from '../../src/shared/board/clause-exchange.js';
import { type Engine, type EngineContext, zeroCounters } from '../../src/shared/engine/engine.js';
import { measureFeatures } from '../../src/shared/problem/features.js';
import { type OptionValues, withDefaults } from '../../src/shared/engine/options.js';
import type { Problem } from '../../src/shared/problem/problem.js';
import { Random } from '../../src/shared/base/random.js';
import { SubtreePool } from '../../src/shared/board/subtree-pool.js';
import { Team } from '../../src/shared/board/team.js';
import { type Clause, normalFormOf, optimumOf } from './instances.js';

const MAX_WITNESSED_VARIABLES = 14;

interface Setup {
  options?: Partial<OptionValues>;
  seed?: number;
  /** Copies that take turns on one board, as they would on threads. */
  copies?: number;
  /** Whether they form one team. By default they do if the engine can. */
  teamsUp?: boolean;
  /** A model that is on the board from the start. */
  start?: Uint8Array;
  /** An optimal model. `runEngine` finds one by itself if the instance is small. */
  witness?: Uint8Array;
  exact?: boolean;
  maxSlices?: number;
  memoryBudget?: number;
}

/** A context for each copy, and the view of an outsider on the same board. */
export function contextsFor(engine: Engine, problem: Problem, setup: Setup = {}) {
  const { options, seed = 0, copies = 1, start, witness, exact = false } = setup;
  const teamsUp = setup.teamsUp ?? (engine.teamsUp && copies > 1);
  const board = createBoard(
    {
      varCount: problem.varCount,
      writers: copies + 1,
      engines: 1,
      tasks: copies,
      gaugesPerTask: 0,
      rings: copies,
      teams: teamsUp ? 1 : 0,
    },
    witness,
  );
  const outsider = new Bounds(board, problem, copies, NO_TASK);
  if (start) outsider.offerModel(start);
  const contexts = Array.from({ length: copies }, (_, replica): EngineContext => ({
    problem,
    features: measureFeatures(problem),
    options: withDefaults(engine.options, options),
    counters: zeroCounters(engine.counters),
    random: new Random(seed, replica),
    bounds: new Bounds(board, problem, replica, replica),
    replica,
    team: teamsUp ? new Team(board, 0, replica) : undefined,
    subtrees: new SubtreePool(board, 0, replica),
    exchange: copies > 1 ? new ClauseExchange(board, replica, outsider.witness) : undefined,
    memoryBudget: setup.memoryBudget ?? Infinity,
    deterministic: true,
    exact,
  }));
  return { board, outsider, contexts };
}

export const accepts = (engine: Engine, clauses: Clause[]) =>
  engine.declines(measureFeatures(normalFormOf(clauses).problem)) === undefined;

/** Costs are in the units of `clauses`, and null stands for no model. */
export async function runEngine(engine: Engine, clauses: Clause[], setup: Setup = {}) {
  const { problem, offset, scale } = normalFormOf(clauses);
  const isSmall = problem.varCount <= MAX_WITNESSED_VARIABLES;
  const witness = setup.witness ?? (isSmall ? optimumOf(clauses)?.model : undefined);
  const { board, outsider, contexts } = contextsFor(engine, problem, { ...setup, witness });
  const code = await engine.load();
  const running = contexts.map((context) => code.search(context));
  for (let left = setup.maxSlices ?? Infinity; left > 0 && !isStopped(board); left--) {
    const search = running.shift();
    if (!search) break;
    const step = search.next();
    if (!step.done) running.push(search);
    else if (step.value === 'exhausted') outsider.raiseLower(Infinity);
  }

  const counters = zeroCounters(engine.counters);
  for (const context of contexts) {
    for (const name in counters) counters[name] += context.counters[name];
  }
  const model = new Uint8Array(problem.varCount);
  outsider.readBestModel(model);
  outsider.poll();
  const unscale = (cost: bigint) => (cost === UNBOUNDED ? null : offset + scale * cost);
  return {
    proved: outsider.exactLower === outsider.exactUpper,
    cost: unscale(outsider.exactUpper),
    lowerBound: unscale(outsider.exactLower),
    model,
    counters,
  };
}
