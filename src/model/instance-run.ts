/** One solve of formulas: as clauses on the portfolio, with every answer checked on the formulas. */
import type { ClausalForm } from '../encodings/clausal-form-names.js';
import { Completer } from '../kernels/cdcl/completion.js';
import type { Progress, SolveOptions, SolveResult, Status } from '../portfolio/api.js';
import type { Portfolio } from '../portfolio/solve.js';
import { InternalError } from '../shared/base/errors.js';
import { assess, type Theory } from '../shared/problem/instance.js';
import type { Assignment } from '../shared/problem/literals.js';
import { withMeanings } from '../shared/problem/stated.js';
import type { Steps } from '../shared/base/turns.js';
import { toNormalForm } from '../simplify/normal-form.js';
import { compile, type Compiled, maxTotalWeight } from './compile.js';
import { findConflict } from './conflict.js';
import { Deadline } from './deadline.js';
import { afterStage, firstStage, objectiveOf, type Stage } from './objective.js';

export interface InstanceOptions extends SolveOptions {
  /** Pre: it keeps the hard constraints. */
  readonly start?: Assignment;
  readonly clausalForm?: ClausalForm;
  /** Look for a minimal conflict if there is no model. */
  readonly explain?: boolean;
}

/** Costs, models and `falsified` are those of the formulas. */
export interface InstanceResult extends SolveResult {
  /** By position among all constraints, from 1. */
  readonly conflict: readonly number[] | null;
}

export class InstanceRun {
  private readonly deadline: Deadline;
  private readonly warnings = new Set<string>();
  private best: { model: Assignment; cost: bigint; falsified: number[]; by: string } | undefined;
  private lowerBound = 0n;
  /** The result of the latest stage that ran. */
  private latest: SolveResult | undefined;

  /** Pre: the options are checked. */
  constructor(
    private readonly portfolio: Pick<Portfolio, 'solve'>,
    private readonly theory: Theory,
    private readonly options: InstanceOptions,
  ) {
    this.deadline = new Deadline(options);
  }

  async solve(): Promise<InstanceResult> {
    await this.solveStages();
    const { status, latest } = this;
    const isExplained = status === 'unsatisfiable' && this.options.explain;
    const conflict = isExplained ? await this.explain() : null;
    const isSettled = status === 'optimal' || status === 'unsatisfiable';
    return {
      ...this.progress(latest?.engines ?? []),
      status,
      falsified: this.best?.falsified.map((index) => index + 1) ?? [],
      provedBy: isSettled ? (latest?.provedBy ?? this.best!.by) : null,
      simplification: latest?.simplification ?? { seconds: 0, counters: {} },
      idleSeconds: latest?.idleSeconds ?? 0,
      warnings: [...this.warnings],
      conflict,
    };
  }

  private get status(): Status {
    if (!this.best) return this.latest?.status === 'unsatisfiable' ? 'unsatisfiable' : 'unknown';
    return this.best.cost === this.lowerBound ? 'optimal' : 'feasible';
  }

  /** There is one stage, unless the weights are too large for clauses. */
  private async solveStages(): Promise<void> {
    const { clausalForm = 'tseitin' } = this.options;
    let { start } = this.options;
    let objective = objectiveOf(this.theory);
    this.lowerBound = objective.offset;
    if (start) this.takeModel(start, 'start');
    for (; ; start = undefined) {
      const stage = firstStage(objective, maxTotalWeight(clausalForm));
      const compiled = await this.deadline.run(compile(stage.theory, clausalForm));
      if (!compiled) return;
      const clauseModel = start && (await this.deadline.run(extend(start, compiled)));
      const { status, cost } = await this.solveStage(
        stage,
        objective.offset,
        compiled,
        clauseModel,
      );
      if (status === 'unsatisfiable' && this.best) {
        throw new InternalError('the clauses have no model, but the formulas have one');
      }
      if (status !== 'optimal' || this.status === 'optimal') return;
      if (stage.isExact) throw new InternalError('the clauses and the formulas differ in cost');
      objective = afterStage(objective, stage, cost!);
    }
  }

  private async solveStage(
    { divisor }: Stage,
    offset: bigint,
    compiled: Compiled,
    start: Assignment | undefined,
  ): Promise<SolveResult> {
    let seen: Assignment | null = null;
    const onProgress = ({ model, foundBy, lowerBound, engines }: Progress): void => {
      if (model && model !== seen) this.takeModel(model, foundBy!);
      seen = model;
      const bound = offset + divisor * lowerBound;
      if (bound > this.lowerBound) this.lowerBound = bound;
      if (this.best && this.best.cost < this.lowerBound) {
        throw new InternalError('a model of the formulas costs less than the bound on the clauses');
      }
      this.options.onProgress?.(this.progress(engines));
    };
    this.latest = await this.portfolio.solve(compiled, { ...this.limits(), start, onProgress });
    onProgress(this.latest);
    return this.latest;
  }

  private async explain(): Promise<number[]> {
    const { members, isMinimal } = await findConflict(this.theory, this.deadline, async (part) => {
      return (await new InstanceRun(this.portfolio, part, this.limits()).solve()).status;
    });
    if (!isMinimal) this.warn('the search was stopped, so the conflict may not be minimal');
    return members.map((index) => index + 1);
  }

  /** The options for a part of this run. */
  private limits(): Omit<SolveOptions, 'start'> {
    const { memoryLimit, seed, exact, engines, options, signal } = this.options;
    const timeLimit = this.deadline.secondsLeft;
    return { memoryLimit, seed, exact, engines, options, signal, timeLimit, onWarning: this.warn };
  }

  private takeModel(values: Assignment, by: string): void {
    const model = values.slice(0, this.theory.varCount);
    const { cost, falsified, brokenHard } = assess(this.theory, model);
    if (brokenHard !== undefined) {
      throw new InternalError(`the model of ${by} breaks hard constraint ${brokenHard + 1}`);
    }
    if (!this.best || cost < this.best.cost) this.best = { model, cost, falsified, by };
  }

  private progress(engines: Progress['engines']): Progress {
    const { cost = null, model = null, by: foundBy = null } = this.best ?? {};
    const { lowerBound, deadline } = this;
    return { cost, lowerBound, model, foundBy, seconds: deadline.seconds, engines };
  }

  private readonly warn = (message: string): void => {
    if (!this.warnings.has(message)) this.options.onWarning?.(message);
    this.warnings.add(message);
  };
}

/** The model of the clauses that corresponds to one of the formulas. */
function* extend(model: Assignment, formula: Compiled): Steps<Assignment | undefined> {
  const normal = yield* toNormalForm(formula);
  return (
    normal && (yield* Completer.of(normal.problem)).complete(withMeanings(formula.stated, model))
  );
}
