/** What the relaxation starts from, and how its columns stand to the literals of the SAT solver. */
import type { SoftLiterals } from '../../kernels/cdcl/load.js';
import { coverByCliques } from '../../kernels/lp/clique-cover.js';
import { Formulation } from '../../kernels/lp/formulation.js';
import { LinearModel } from '../../kernels/lp/linear-model.js';
import { type Lit, negate, NO_LIT, positive, type Var } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';

/** HiGHS refuses a matrix with entries near 10^15. */
const MAX_COEFFICIENT = 2 ** 40;

/**
 * Its first columns are variables of the solver. Their values settle the cost, so the search
 * branches on them alone. Each model extends to a solution of the same cost. If the program
 * `removesModels`, that is true only of some other model that costs no more.
 */
export class Program {
  /** The objective literals over the columns, unless it `isWhole`. */
  softs: readonly Lit[] = [];
  private readonly columns: Int32Array;

  private constructor(
    readonly model: LinearModel,
    /** By column. */
    readonly variables: readonly Var[],
    /** The rows say all that the clauses do. */
    readonly isWhole: boolean,
    readonly removesModels: boolean,
    varCount: number,
  ) {
    this.columns = new Int32Array(varCount).fill(NO_LIT);
    variables.forEach((variable, column) => (this.columns[variable] = column));
  }

  static whole(context: Context): Program {
    const { model, varCount } = new Formulation(context, MAX_COEFFICIENT);
    const variables = Array.from({ length: varCount }, (_, variable) => variable);
    const hasTables = context.counters.tables > 0;
    return new Program(model, variables, true, hasTables, context.problem.sharedVarCount);
  }

  /** A hitting set problem: the objective literals, and the hard clauses over those alone. */
  static ofObjective({ problem, options, counters }: Context, softs: SoftLiterals): Program {
    const { hardCount, starts, lits, sharedVarCount } = problem;
    const variables = Array.from(softs.weights.keys(), (lit) => lit >> 1);
    const model = new LinearModel(variables.length);
    const program = new Program(model, variables, false, false, sharedVarCount);
    program.softs = Array.from(softs.weights.keys(), (lit) => program.toColumn(lit));
    model.offset = Number(softs.offset);
    for (const [lit, weight] of softs.weights) {
      model.addCost(program.toColumn(negate(lit)), Number(weight));
    }

    const pairs: Int32Array[] = [];
    for (let index = 0; index < hardCount; index++) {
      let at = starts[index];
      while (at < starts[index + 1] && program.toColumn(lits[at]) !== NO_LIT) at++;
      if (at < starts[index + 1]) continue;
      const clause = lits.slice(starts[index], at).map((lit) => program.toColumn(lit));
      if (options.cliques && clause.length === 2) pairs.push(clause);
      else model.addRow(clause, { least: 1 });
    }
    for (const clique of coverByCliques(pairs)) {
      model.addRow(clique, { least: clique.length - 1 });
      if (clique.length > 2) counters.cliqueRows++;
    }
    counters.rows = model.rows.length;
    return program;
  }

  /** Whether the SAT solver knows the column of `lit`. */
  isVariable(lit: Lit): boolean {
    return lit >> 1 < this.variables.length;
  }

  isSoft(lit: Lit): boolean {
    return this.softs[lit >> 1] === lit;
  }

  weightOf(lit: Lit): number {
    return Math.abs(this.model.costs[lit >> 1]);
  }

  /** The same literal over the columns, or `NO_LIT`. */
  toColumn(lit: Lit): Lit {
    const column = this.columns[lit >> 1];
    return column === NO_LIT ? NO_LIT : positive(column) | (lit & 1);
  }

  toSolver(lit: Lit): Lit {
    return positive(this.variables[lit >> 1]) | (lit & 1);
  }
}
