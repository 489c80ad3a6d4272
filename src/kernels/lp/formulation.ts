/** States a MaxSAT problem as a 0-1 program whose first variables are the problem's own. */
import {
  type Assignment,
  isTrue,
  type Lit,
  negate,
  positive,
} from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import type { Rows } from '../../shared/problem/rows.js';
import { coverByCliques } from './clique-cover.js';
import type { Domain } from '../../shared/problem/domains.js';
import { LinearModel } from './linear-model.js';
import type { FormulationCounters, FormulationOptions } from './options.js';
import { findTables, type Table, valuesOf } from './tables.js';

const EXACTLY_ONE = { least: 1, most: 1 };

/** An engine's context is one, if its tables include those of `options.ts`. */
export interface FormulationSetup {
  readonly problem: Problem;
  readonly options: FormulationOptions;
  readonly counters: FormulationCounters;
}

export class Formulation {
  readonly model: LinearModel;
  /** The problem's variables that the program has. The rest serve encodings of its rows. */
  readonly varCount: number;
  /** Each added variable, in order, stands for these literals all being true. */
  private readonly indicated: Lit[][] = [];
  private readonly tabledDomains = new Set<Domain>();

  /** A row with a coefficient past the limit is left out, and then every clause goes in. */
  constructor({ problem, options, counters }: FormulationSetup, coefficientLimit = Infinity) {
    const { clauseCount, hardCount, starts, lits, weights } = problem;
    const rows = options.linearRows ? problem.rows : undefined;
    const linear = rows?.coefficients.every((size) => size <= coefficientLimit) && rows;
    const varCount = (this.varCount = linear ? linear.firstEncodingVar : problem.varCount);
    const model = (this.model = new LinearModel(varCount));
    if (rows) this.addRows(rows, coefficientLimit);
    counters.linearRows = model.rows.length;
    // A table's domains may take in variables of encodings, which the program then lacks.
    const tables = options.tables && !rows ? findTables(problem) : [];
    for (const table of tables) this.addTable(table);
    const tabled = new Set(tables.flatMap((table) => table.clauses));

    const pairs: Int32Array[] = [];
    for (let index = 0; index < clauseCount; index++) {
      if (tabled.has(index)) continue;
      const clause = lits.subarray(starts[index], starts[index + 1]);
      if (linear && clause.some((lit) => lit >> 1 >= varCount)) continue;
      if (index >= hardCount) this.addSoft(clause, weights[index]);
      else if (options.cliques && clause.length === 2) pairs.push(clause);
      else model.addRow(clause, { least: 1 });
    }
    for (const clique of coverByCliques(pairs)) {
      model.addRow(clique, { least: clique.length - 1 });
      if (clique.length > 2) counters.cliqueRows++;
    }
    counters.tables = tables.length;
    counters.rows = model.rows.length;
  }

  /** Otherwise each model of the problem extends to a solution of the same cost. */
  get removesModels(): boolean {
    return this.tabledDomains.size > 0;
  }

  /** Values for all the program's variables, at no more than the cost of `assignment`. */
  extend(assignment: Assignment): Float64Array {
    const values = assignment.slice(0, this.varCount);
    const holds = (lit: Lit): boolean => isTrue(values, lit);
    for (const domain of this.tabledDomains) {
      for (const surplus of domain.filter(holds).slice(1)) values[surplus >> 1] ^= 1;
    }
    return Float64Array.from([...values, ...this.indicated.map((all) => all.every(holds))], Number);
  }

  private addRows({ starts, lits, coefficients: all, bounds }: Rows, limit: number): void {
    bounds.forEach((least, row) => {
      const coefficients = all.subarray(starts[row], starts[row + 1]);
      if (coefficients.some((size) => size > limit)) return;
      this.model.addRow(lits.subarray(starts[row], starts[row + 1]), { least, coefficients });
    });
  }

  private addSoft(clause: Int32Array, weight: number): void {
    const falsifying = Array.from(clause, negate);
    if (clause.length === 1) this.model.addCost(falsifying[0], weight);
    else this.model.addRow([...clause, this.newIndicator(falsifying, weight)], { least: 1 });
  }

  /**
   * Exactly one tuple is chosen, and a value is true just when that tuple has it. This is the
   * table's convex hull, whereas a row for each clause lets the relaxation pay for no tuple at all.
   */
  private addTable(table: Table): void {
    const { scope, costs } = table;
    const tuples = [...costs.keys()]
      .filter((tuple) => costs[tuple] < Infinity)
      .map((tuple) => {
        const values = valuesOf(table, tuple);
        return { values, chosen: this.newIndicator(values, costs[tuple]) };
      });
    this.model.addRow(
      tuples.map((tuple) => tuple.chosen),
      EXACTLY_ONE,
    );
    scope.forEach((domain, i) => {
      this.tabledDomains.add(domain);
      for (const value of domain) {
        const having = tuples.filter((tuple) => tuple.values[i] === value);
        this.model.addRow([...having.map((tuple) => tuple.chosen), negate(value)], EXACTLY_ONE);
      }
    });
  }

  private newIndicator(conjunction: Lit[], cost: number): Lit {
    const indicator = positive(this.model.newVar());
    this.model.addCost(indicator, cost);
    this.indicated.push(conjunction);
    return indicator;
  }
}
