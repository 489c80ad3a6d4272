/**
 * A follower's part in a team: it solves under the leader's latest assumptions, in an order of its
 * own, and drops that call for the next.
 */
import type { Random } from '../../shared/base/random.js';
import type { Formation, Team } from '../../shared/board/team.js';
import type { Pause } from '../../shared/engine/engine.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { SoftLiterals } from '../cdcl/load.js';
import type { SatSolver } from '../cdcl/sat-solver.js';
import { Oracle } from './oracle.js';
import type { CoreSetup, Slices } from './setup.js';

export class Follower {
  private readonly oracle: Oracle;
  private readonly random: Random;
  /** How far it has replayed the journal. */
  private cursor: number;

  /** Pre: the solver holds what the leader's did when it formed the team. */
  constructor(
    private readonly solver: SatSolver,
    softs: SoftLiterals,
    private readonly team: Team,
    private readonly formation: Formation,
    setup: Pick<CoreSetup, 'random' | 'bounds'>,
  ) {
    this.oracle = new Oracle(solver, softs, setup);
    this.random = setup.random;
    this.cursor = formation.start;
    solver.sharing.join(formation);
    for (const lit of softs.weights.keys()) solver.branching.phases.save(lit);
  }

  /** Says whether it has proved that no model is better than the best one, or has had to leave. */
  *run(isDismissed: () => boolean): Generator<Pause, boolean, void> {
    const { solver, team } = this;
    let work: Slices | undefined;
    for (let takenUp = 0; !solver.inconsistent;) {
      // The call is read first, so that the journal has all that it rests on.
      const { call } = team;
      const end = team.endOf(this.formation);
      if (end === undefined || isDismissed()) return false;
      yield* this.replayUpTo(end);
      if (call !== takenUp) work = this.workOn((takenUp = call));
      if (work) {
        if (work.next().done) work = undefined;
        yield;
      } else {
        yield 'waiting';
      }
    }
    return true;
  }

  private *replayUpTo(end: number): Slices {
    const { solver } = this;
    const { journal } = this.team.memory;
    while (this.cursor < end) {
      const start = this.cursor + 1;
      this.cursor = start + journal[this.cursor];
      for (let at = start; at < this.cursor; at++) this.meet(journal[at]);
      solver.addClause(journal, start, this.cursor);
      if (solver.endsSlice()) yield;
    }
  }

  /** The leader's variables are frozen, since it may name any of them again. */
  private meet(lit: Lit): void {
    const { solver } = this;
    while (solver.varCount <= lit >> 1) solver.freeze(solver.newVar());
  }

  private *workOn(call: number): Slices {
    const { solver, team } = this;
    const assumptions = team.assumptions();
    if (!assumptions) return;
    for (const lit of assumptions) this.meet(lit);
    this.random.shuffle(assumptions);
    const core = yield* this.oracle.solve(assumptions);
    if (!core) return team.reportModel(call, solver.model);
    solver.sharing.offerAnswer(core.lits);
    team.reportCore(call);
  }
}
