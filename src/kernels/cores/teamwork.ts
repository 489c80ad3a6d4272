/** What each copy of an engine on a SAT solver does, by its seat in a team. */
import type { Team } from '../../shared/board/team.js';
import type { EngineContext, Pause, Search } from '../../shared/engine/engine.js';
import type { Problem } from '../../shared/problem/problem.js';
import { LeadingSolver } from '../cdcl/leading-solver.js';
import { type LoadedSofts, loadHardClauses, loadSoftClauses } from '../cdcl/load.js';
import type { SolverSetup } from '../cdcl/solver.js';
import { Follower } from './follower.js';
import type { Slices } from './setup.js';

/** An engine's context is one. */
type Member = SolverSetup & Pick<EngineContext, 'problem' | 'random' | 'bounds' | 'team'>;

/**
 * With this many cores, much depends on which were found first, and a race of several orders beats
 * a team on one. It may still end in a hard call, so every second follower stays.
 */
const MANY_CORES = 30;

/** A solver that holds the problem. If there is a team, this copy leads it. */
export function* loadSolver(
  problem: Problem,
  setup: SolverSetup & Pick<EngineContext, 'team'>,
): Slices<{ solver: LeadingSolver; softs: LoadedSofts }> {
  const solver = new LeadingSolver(problem.sharedVarCount, setup);
  yield* loadHardClauses(solver, problem);
  const softs = yield* loadSoftClauses(solver, problem, false);
  if (setup.team) solver.lead(setup.team);
  return { solver, softs };
}

/** A leader runs `search` at once. A follower does so on its own, once its team has no use for it. */
export function* followOr<Context extends Member>(
  search: (context: Context) => Search,
  member: Context,
): Search {
  const { team } = member;
  if (!team || team.seat === 0) return yield* search(member);
  const isDismissed = (): boolean =>
    team.isDisbanded || (team.seat % 2 === 1 && team.cores >= MANY_CORES);
  while (!isDismissed()) if (yield* follow(team, member, isDismissed)) return 'exhausted';
  return yield* search({ ...member, team: undefined });
}

/** Follows one formation. Says whether it has ended the search. */
function* follow(
  team: Team,
  member: Member,
  isDismissed: () => boolean,
): Generator<Pause, boolean, void> {
  const { solver, softs } = yield* loadSolver(member.problem, { ...member, team: undefined });
  while (!isDismissed()) {
    const formation = team.formation();
    if (formation)
      return yield* new Follower(solver, softs, team, formation, member).run(isDismissed);
    yield 'waiting';
  }
  return false;
}
