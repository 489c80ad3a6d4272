/**
 * What lives from one solve to the next: a resident search in the calling thread, which keeps its
 * clauses and cores. It has each solve to itself at first, and then races with the workers.
 * Related problems tend to suit the same engine, so one that beat it last time goes in between.
 */
import { assert } from '../shared/base/assert.js';
import { Random } from '../shared/base/random.js';
import { inTurns, type Steps } from '../shared/base/turns.js';
import { UNBOUNDED } from '../shared/board/board.js';
import type { Engine } from '../shared/engine/engine.js';
import { withDefaults } from '../shared/engine/options.js';
import type { Findings, Resident } from '../shared/engine/resident.js';
import { evaluate } from '../shared/problem/formula.js';
import type { Lit } from '../shared/problem/literals.js';
import { ENGINES } from '../strategies/registry.js';
import type { EngineReport } from './api.js';
import type { Run, RunOptions } from './run.js';
import type { Standing } from './standing.js';
import type { Growing, Stage } from './statement.js';
import type { Reporting, Tally } from './tally.js';

/** What results call the resident search. */
const RESIDENT = 'incremental';

/** Slices that the resident search has to itself, unless the workers beat it the last time. */
const HEAD_START = 50;
const SHORT_HEAD_START = 3;
/** The engine that won the last race may take this many times as long alone on the next problem. */
const FAVOURITE_PATIENCE = 2;

export interface Setting {
  readonly standing: Standing;
  readonly tally: Tally;
  readonly run: Run;
}

/** An engine that has a race to itself, for a limited time. */
export interface Favourite {
  readonly name: string;
  readonly milliseconds: number;
}

export type StartRace = (favourite?: Favourite) => Promise<void>;

/** Searches a stage in place of the race, which it may still call on. */
export interface Searcher {
  search(stage: Stage, setting: Setting, race: StartRace): Promise<void>;
}

export class Session implements Searcher {
  /** The assumptions that the latest search failed on, if it was the resident that refuted them. */
  failedAssumptions: readonly Lit[] | undefined;
  /** If false, the resident leaves a solve to the workers after its head start. */
  racesWorkers = true;
  private resident: Resident | undefined;
  private latest: Visit | undefined;
  private headStart = HEAD_START;
  private favourite: Favourite | undefined;

  /** Resolves once the standing is over, or `race` has given up. */
  async search(stage: Stage, setting: Setting, race: StartRace): Promise<void> {
    const { standing, tally, run } = setting;
    this.failedAssumptions = undefined;
    const engine = ENGINES.find(
      (engine) => engine.resident && (run.options.engines?.includes(engine.name) ?? true),
    );
    if (!engine || !stage.growing) return race();
    // The next stage builds on this one, even if this one is settled from the start.
    const growing = await inTurns(stage.growing(), () =>
      stage.next ? run.limits.isReached : standing.isOver,
    );
    if (!growing) return;
    if (!growing.followsOn && this.resident?.isCluttered !== false) {
      this.resident = await createResident(engine, run.options);
    }
    const resident = this.resident!;
    const visit = new Visit(
      resident,
      growing,
      standing,
      growing.followsOn ? this.latest : undefined,
    );
    this.latest = stage.next && visit;
    await tally.following(visit, async () => {
      await visit.run(this.headStart);
      if (standing.isOver) return;
      if (this.favourite && !run.peers) await race(this.favourite);
      if (!standing.isOver) await this.raceAll(visit, standing, race);
    });
    if (!standing.isSettled) return;
    const isBeaten = (standing.prover ?? RESIDENT) !== RESIDENT;
    this.headStart = isBeaten ? SHORT_HEAD_START : HEAD_START;
    if (standing.isRefuted && !isBeaten) this.failedAssumptions = resident.failedAssumptions;
  }

  private async raceAll(visit: Visit, standing: Standing, race: StartRace): Promise<void> {
    const started = performance.now();
    // Whichever ends first stops the other, and neither is left running after a failure.
    const runners = this.racesWorkers ? [race(), visit.run(Infinity)] : [race()];
    const rivals = runners.map((runner) => runner.finally(standing.end));
    await Promise.allSettled(rivals);
    await Promise.all(rivals);
    const name = standing.isSettled ? standing.prover : undefined;
    const milliseconds = FAVOURITE_PATIENCE * (performance.now() - started);
    this.favourite = name === undefined || name === RESIDENT ? undefined : { name, milliseconds };
  }
}

async function createResident(
  engine: Engine,
  { options, seed = 0 }: RunOptions,
): Promise<Resident> {
  const code = await engine.resident!();
  return code.createResident(
    withDefaults(engine.options, options?.[engine.name]),
    new Random(seed),
  );
}

/** The resident's work on one stage. */
class Visit implements Reporting {
  readonly idleSeconds = 0;
  private readonly steps: Steps;
  private seconds = 0;

  constructor(
    private readonly resident: Resident,
    growing: Growing,
    private readonly standing: Standing,
    previous: Visit | undefined,
  ) {
    const { formula, assumptionCount, followsOn = false } = growing;
    assert(followsOn === (previous !== undefined), 'a stage that follows on has one before it');
    const findings = findingsOf(growing, standing);
    this.steps = (function* () {
      // Whoever proved the stage before, the resident needs cores of its own to keep to its optimum.
      if (previous) yield* previous.steps;
      yield* resident.solve(formula, assumptionCount, findings, followsOn);
    })();
  }

  get engines(): EngineReport[] {
    const { standing, seconds } = this;
    const ending = standing.isSettled && standing.prover === RESIDENT ? 'finished' : 'stopped';
    const state = standing.isOver ? ending : 'running';
    return [
      { name: RESIDENT, state, seconds, threads: 1, counters: { ...this.resident.counters } },
    ];
  }

  async run(slices: number): Promise<void> {
    await inTurns(this.timed(slices), () => this.standing.isOver);
  }

  private *timed(slices: number): Steps {
    for (let slice = 0; slice < slices; slice++) {
      const started = performance.now();
      const { done } = this.steps.next();
      this.seconds += (performance.now() - started) / 1000;
      if (done) return;
      yield;
    }
  }
}

const findingsOf = (growing: Growing, standing: Standing): Findings => ({
  get upper() {
    return standing.upper === UNBOUNDED ? null : standing.upper;
  },
  offerModel(model) {
    const { cost } = evaluate(growing.formula, model);
    standing.takeModel(growing.restore?.(model) ?? model, cost, RESIDENT);
  },
  raiseLower: (bound) => standing.takeLowerBound(bound, RESIDENT),
  refute: () => standing.takeLowerBound(UNBOUNDED, RESIDENT),
});
