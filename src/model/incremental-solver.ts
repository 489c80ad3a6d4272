import {
  buildFormula,
  type Clause,
  expected,
  toLiterals,
  toWeight,
} from '../formats/build-formula.js';
import { pastLimit } from '../formats/formula-builder.js';
import type { SolveOptions, SolveResult } from '../portfolio/api.js';
import { checkSolveOptions } from '../portfolio/settings.js';
import { Portfolio } from '../portfolio/solve.js';
import { InputError } from '../shared/base/errors.js';
import { MAX_TOTAL_WEIGHT } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';
import { withDefaults } from '../shared/engine/options.js';
import { unknownName } from '../shared/base/suggest.js';
import { coreGuided } from '../strategies/core-guided/engine.js';
import { IncrementalRun } from './incremental-run.js';
import type { Resident } from '../shared/engine/resident.js';
import { Random } from '../shared/base/random.js';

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

/** Slices that the resident search has to itself, unless the workers beat it the last time. */
const HEAD_START = 50;
const SHORT_HEAD_START = 3;

/** Clauses that change between solves, with the semantics of IPAMIR. Literals are as in DIMACS. */
export class IncrementalSolver {
  private readonly clauses: Clause[] = [];
  private varCount = 0;
  private totalWeight = 0n;
  private state: 'idle' | 'solving' | 'closed' = 'idle';
  private readonly closing = new AbortController();
  private resident: Resident | undefined;
  private portfolio: Portfolio | undefined;
  private lastModel: Assignment | null = null;
  private headStart = HEAD_START;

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
  async solve(options: IncrementalSolveOptions = {}): Promise<SolveResult> {
    if (this.state === 'closed') throw new InputError('the solver is closed');
    if (this.state === 'solving') throw new InputError('the last solve has not ended yet');
    checkNames(options, PASSING);
    const { assumptions = [], ...limits } = options;
    checkSolveOptions(limits);
    const units = toLiterals(assumptions).map((l): Clause => ({ weight: 'hard', literals: [l] }));
    const formula = buildFormula([...this.clauses, ...units], { varCount: this.varCount });
    this.varCount = formula.varCount;

    this.state = 'solving';
    try {
      const run = new IncrementalRun(formula, { ...this.options, ...limits }, this.closing.signal);
      if (this.lastModel) run.tryModel(this.lastModel);
      const result = await run.solve({
        resident: await this.residentSearch(),
        assumptionCount: units.length,
        headStart: this.headStart,
        portfolio: () => (this.portfolio ??= new Portfolio(this.options)),
      });
      this.lastModel = result.model?.slice() ?? this.lastModel;
      this.headStart = run.wasWonByWorkers ? SHORT_HEAD_START : HEAD_START;
      return result;
    } finally {
      if (this.closing.signal.aborted) this.portfolio?.close();
      else this.state = 'idle';
    }
  }

  /** Ends the workers. A solve that is running resolves with what it has. */
  close(): void {
    if (this.state === 'idle') this.portfolio?.close();
    this.state = 'closed';
    this.closing.abort();
  }

  private async residentSearch(): Promise<Resident | undefined> {
    const { engines, options } = this.options;
    if (engines && !engines.includes(coreGuided.name)) return undefined;
    if (this.resident && !this.resident.isCluttered) return this.resident;
    const values = withDefaults(coreGuided.options, options?.[coreGuided.name]);
    const code = await coreGuided.resident?.();
    return (this.resident = code?.createResident(values, new Random(this.options.seed ?? 0)));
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
