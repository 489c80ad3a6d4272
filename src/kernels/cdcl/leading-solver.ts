/** A SAT solver that a team helps with each call of `solve`; see `shared/board/team.ts`. */
import type { Team } from '../../shared/board/team.js';
import type { Lit } from '../../shared/problem/literals.js';
import { type Answer, SatSolver } from './sat-solver.js';

export class LeadingSolver extends SatSolver {
  private team: Team | undefined;

  /** Pre: the solver holds what each follower loads by itself, and nothing else. */
  lead(team: Team): void {
    const formation = team.form();
    if (!formation) return;
    this.team = team;
    this.sharing.join(formation);
  }

  override addClause(lits: ArrayLike<Lit>, start = 0, end = lits.length): void {
    if (this.team?.record(lits, start, end) === false) {
      this.team.leave();
      this.team = undefined;
    }
    super.addClause(lits, start, end);
  }

  override *solve(
    assumptions: ArrayLike<Lit> = [],
    conflictBudget = Infinity,
  ): Generator<void, Answer, void> {
    const { team } = this;
    const call = super.solve(assumptions, conflictBudget);
    if (!team) return yield* call;

    team.post(assumptions);
    let heard: Team['answer'];
    let step = call.next();
    for (; !step.done; step = call.next()) {
      yield;
      if (!heard && (heard = team.answer)) this.takeUp(heard, team);
    }
    if (heard === 'sat') this.branching.phases.clearGuide();
    return step.value;
  }

  /** Either makes the call easy. The answer is still this solver's own. */
  private takeUp(answer: 'sat' | 'unsat', { memory }: Team): void {
    this.counters.answeredCalls++;
    this.backtrack(this.analyzer.assumptionLevels);
    if (answer === 'unsat') this.sharing.trade(this);
    else this.branching.phases.guideToAll(memory.hint.subarray(0, this.varCount));
  }
}
