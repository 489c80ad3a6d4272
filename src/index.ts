/** The public API. Whatever is exported here has to keep working. */
export { type BuildOptions, buildFormula, type Clause } from './formats/build-formula.js';
export { readFormula, type ReadOptions } from './formats/read-formula.js';
export {
  and,
  atLeast,
  atMost,
  exactly,
  type Expression,
  iff,
  implies,
  linear,
  not,
  type Numeric,
  or,
  xor,
} from './model/expression.js';
export {
  type IncrementalOptions,
  type IncrementalSolveOptions,
  IncrementalSolver,
} from './model/incremental-solver.js';
export {
  Model,
  type ModelOptions,
  type ModelProgress,
  type ModelResult,
  readModel,
} from './model/model.js';
export type {
  Answer,
  EngineReport,
  OptionOverrides,
  Progress,
  SolveOptions,
  SolveResult,
  Status,
} from './portfolio/api.js';
export { solve } from './portfolio/solve.js';
export type { ProofMethod, ProofProgress, ProofResult, ProveOptions } from './proof/api.js';
export { type CheckOptions, checkProof } from './proof/checker/check.js';
export type { ProofSystem, Verdict } from './proof/checker/format.js';
export { prove } from './proof/prove.js';
export { InputError, InternalError } from './shared/base/errors.js';
export type { Formula } from './shared/problem/formula.js';
