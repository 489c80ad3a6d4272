/** The public API. Whatever is exported here has to keep working. */
export { type BuildOptions, buildFormula, type Clause } from './formats/build-formula.js';
export { readFormula, type ReadOptions } from './formats/read-formula.js';
export {
  allDifferent,
  and,
  atLeast,
  atMost,
  compare,
  exactly,
  type Expression,
  iff,
  implies,
  linear,
  not,
  type Numeric,
  or,
  type Quantity,
  sum,
  times,
  xor,
} from './model/expression.js';
export {
  type IncrementalAnswer,
  type IncrementalOptions,
  type IncrementalSolveOptions,
  IncrementalSolver,
} from './model/incremental-solver.js';
export type {
  ModelAnswer,
  ModelOptions,
  ModelProgress,
  ModelResult,
  SolutionsOptions,
} from './model/api.js';
export { Model, readModel } from './model/model.js';
export type {
  Answer,
  EngineReport,
  OptionOverrides,
  Progress,
  SolveOptions,
  SolveResult,
  Status,
  ThreadReport,
} from './portfolio/api.js';
export { solve } from './portfolio/solve.js';
export type { ProofMethod, ProofProgress, ProofResult, ProveOptions } from './proof/api.js';
export { type CheckOptions, checkProof } from './proof/checker/check.js';
export type { ProofSystem, Verdict } from './proof/checker/format.js';
export { prove } from './proof/prove.js';
export { InputError, InternalError } from './shared/base/errors.js';
export type { Formula } from './shared/problem/formula.js';
