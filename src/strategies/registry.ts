import type { Engine } from '../shared/engine/engine.js';
import { ahmaxsat } from './ahmaxsat/engine.js';
import { branchAndCut } from './branch-and-cut/engine.js';
import { clique } from './clique/engine.js';
import { coreGuided } from './core-guided/engine.js';
import { covering } from './covering/engine.js';
import { lazy } from './lazy/engine.js';
import { linearSearch } from './linear-search/engine.js';
import { localSearch } from './local-search/engine.js';
import { ilp } from './ilp/engine.js';
import { maxcdcl } from './maxcdcl/engine.js';
import { maxDp } from './max-dp/engine.js';
import { maxDpll } from './max-dpll/engine.js';
import { maxsatz } from './maxsatz/engine.js';
import { minimaxsat } from './minimaxsat/engine.js';
import { sdp } from './sdp/engine.js';
import { tableau } from './tableau/engine.js';

/** Every engine. One that is listed here appears in the CLI, the tuner and the generic tests. */
export const ENGINES: readonly Engine[] = [
  coreGuided,
  maxcdcl,
  linearSearch,
  maxsatz,
  ahmaxsat,
  sdp,
  localSearch,
  clique,
  covering,
  ilp,
  branchAndCut,
  maxDp,
  maxDpll,
  minimaxsat,
  lazy,
  tableau,
];

/** Whether one of the engines that a run names works on the formulas as they were stated. */
export const readsStatedFormulas = (named: readonly string[] = []): boolean =>
  ENGINES.some((engine) => engine.readsStated && named.includes(engine.name));
