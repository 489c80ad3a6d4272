import {
  buildFormula,
  type Clause,
  expected,
  toLiterals,
  toWeight,
} from '../formats/build-formula.js';
import { pastLimit } from '../formats/formula-builder.js';
import type { Answer, SolveOptions } from '../portfolio/api.js';
import { Run } from '../portfolio/run.js';
import { Session } from '../portfolio/session.js';
import { checkSolveOptions } from '../portfolio/settings.js';
import { stateFormula } from '../portfolio/statement.js';
import { InputError } from '../shared/base/errors.js';
import { unknownName } from '../shared/base/suggest.js';
import { MAX_TOTAL_WEIGHT } from '../shared/problem/formula.js';
import { type Assignment, toDimacs } from '../shared/problem/literals.js';

const LASTING = [
  'threads',
  'memoryLimit',
  'seed',
  'exact',
  'engines',
  'options',
  'onWarning',
] as const;
const PASSING = ['assumptions', 'timeLimit', 'signal', 'onProgress'] as const;

/** What holds for all solves. */
export type IncrementalOptions = Pick<SolveOptions, (typeof LASTING)[number]>;

export interface IncrementalSolveOptions extends Pick<
  SolveOptions,
  'timeLimit' | 'signal' | 'onProgress'
> {
  /** Literals that must hold in this solve only. */
  readonly assumptions?: Iterable<number>;
}

export type IncrementalAnswer = Answer & {
  /** If there is no model: assumptions that cannot all hold. */
  readonly failedAssumptions: readonly number[] | null;
};

/** Clauses that change between solves, with the semantics of IPAMIR. Literals are as in DIMACS. */
export class IncrementalSolver {
  private readonly clauses: Clause[] = [];
  private varCount = 0;
  private totalWeight = 0n;
  /** Undefined once the solver is closed. */
  private session: Session | undefined = new Session();
  private running: Run | undefined;
  private lastModel: Assignment | undefined;

  constructor(private readonly options: IncrementalOptions = {}) {
    checkNames(options, LASTING);
    checkSolveOptions(options);
  }

  addHard(literals: Iterable<number>): void {
    this.clauses.push({ weight: 'hard', literals: toLiterals(literals) });
  }

  /** Returns the clause's position, which `setWeight` takes and `falsified` lists. */
  addSoft(literals: Iterable<number>, weight: number | bigint): number {
    const checked = toLiterals(literals);
    return this.clauses.push({ weight: this.admit(weight, 0n), literals: checked });
  }

  /** A weight of 0 turns the clause off. */
  setWeight(position: number, weight: number | bigint): void {
    const clause = Number.isInteger(position) ? this.clauses[position - 1] : undefined;
    if (typeof clause?.weight !== 'bigint') throw expected('what addSoft returned', position);
    this.clauses[position - 1] = { ...clause, weight: this.admit(weight, clause.weight) };
  }

  /** Changes that are made while it runs count from the next solve on. */
  async solve(options: IncrementalSolveOptions = {}): Promise<IncrementalAnswer> {
    const { session } = this;
    if (!session) throw new InputError('the solver is closed');
    if (this.running) throw new InputError('the last solve has not ended yet');
    checkNames(options, PASSING);
    const { assumptions = [], onProgress, ...limits } = options;
    const assumed = toLiterals(assumptions);
    const units = assumed.map((l): Clause => ({ weight: 'hard', literals: [l] }));
    const formula = buildFormula([...this.clauses, ...units], { varCount: this.varCount });
    const start = this.lastModel && new Uint8Array(formula.varCount);
    start?.set(this.lastModel!);
    const statement = stateFormula(formula, { start, assumptionCount: units.length });

    return Run.within({ ...this.options, ...limits }, async (run) => {
      this.varCount = formula.varCount;
      this.running = run;
      const result = await run
        .solve(statement, { onProgress, session })
        .finally(() => (this.running = undefined));
      this.lastModel = result.model?.slice() ?? this.lastModel;
      if (result.status !== 'unsatisfiable') return { ...result, failedAssumptions: null };
      const failedAssumptions = session.failedAssumptions?.map(toDimacs) ?? assumed;
      return { ...result, failedAssumptions };
    });
  }

  /** Frees what the solver has learnt. A solve that is running resolves with what it has. */
  close(): void {
    this.session = undefined;
    this.running?.limits.reach();
  }

  private admit(weight: unknown, replaced: bigint): bigint {
    const admitted = toWeight(weight);
    const total = this.totalWeight - replaced + admitted;
    if (total > MAX_TOTAL_WEIGHT) throw pastLimit('the sum of the soft weights', MAX_TOTAL_WEIGHT);
    this.totalWeight = total;
    return admitted;
  }
}

function checkNames(options: object, known: readonly string[]): void {
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray !== undefined) throw unknownName('option', stray, known);
}
