/** One call into HiGHS, which talks to the board through callbacks while it lasts. */
import type { Highs, Model, ModelData } from 'highs';
import type { BoardLink } from './board-link.js';
import type { Context } from './engine.js';

export interface Call {
  readonly program: ModelData;
  /** Seconds: on the clock, or nominal ones if the run must repeat exactly. */
  readonly budget: number;
  /** Branch early, rather than spend long on each node. */
  readonly isLean: boolean;
}

export interface CallResult {
  /** The budget ended it, so a longer call may get further. */
  readonly wasCutShort: boolean;
  readonly nominalSeconds: number;
}

const ALWAYS = {
  output_flag: false,
  mip_rel_gap: 0,
  mip_abs_gap: 0,
  // A local search with a fixed cost even on the smallest program.
  mip_heuristic_run_feasibility_jump: false,
};
/** No strong branching, no cuts below the root and no restarts. */
const LEAN = {
  mip_pscost_minreliable: 0,
  mip_allow_cut_separation_at_nodes: false,
  mip_allow_restart: false,
};
/** For when other engines supply the models. */
const NO_HEURISTICS = {
  mip_heuristic_effort: 0,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
};

/**
 * HiGHS asks whether to stop about once for each relaxation that it solves, at points that repeat
 * from run to run. Work is those checks times the size of the program.
 */
const WORK_PER_NOMINAL_SECOND = 1_000_000;
const CHECK_OVERHEAD = 200;

export function callHighs(highs: Highs, context: Context, link: BoardLink, call: Call): CallResult {
  const { callbackType, modelStatus } = highs.constants;
  const { counters, bounds, deterministic } = context;
  const secondsPerCheck =
    (call.program.matrix.values.length + CHECK_OVERHEAD) / WORK_PER_NOMINAL_SECOND;
  let nominalSeconds = 0;

  return highs.withModel((model) => {
    prepare(model, context, call, link.beginCall());
    model.run({
      [callbackType.mipImprovingSolution]({ data }) {
        link.offerSolution(data.mip_solution!);
      },
      [callbackType.mipUserSolution](event) {
        const solution = link.betterSolution();
        if (solution) event.setSolution(solution);
      },
      [callbackType.mipInterrupt](event) {
        link.claimBound(event.data.mip_dual_bound!);
        nominalSeconds += secondsPerCheck;
        const isSpent = deterministic && nominalSeconds > call.budget;
        if (isSpent || bounds.isStopped || link.isSettled || link.isDiscredited) event.interrupt();
      },
    });
    counters.calls++;
    counters.nodes += Math.max(0, Number(model.info.get('mip_node_count')));
    counters.iterations += Math.max(0, Number(model.info.get('simplex_iteration_count')));

    const status = model.getModelStatus();
    if (status === modelStatus.infeasible) link.claimBound(Infinity);
    if (status === modelStatus.optimal) {
      link.offerSolution(model.getSolution().colValue);
      link.claimBound(Number(model.info.get('mip_dual_bound')));
    }
    const wasCutShort = status === modelStatus.interrupted || status === modelStatus.timeLimit;
    return { wasCutShort, nominalSeconds };
  });
}

function prepare(model: Model, context: Context, call: Call, start?: Float64Array): void {
  model.options.set({
    ...ALWAYS,
    ...(call.isLean && LEAN),
    ...(call.isLean && start && NO_HEURISTICS),
    ...(!context.deterministic && { time_limit: call.budget }),
    random_seed: context.random.below(2 ** 30),
  });
  model.passModel(call.program);
  if (start) model.setSolution({ colValue: start });
}
