/**
 * What lives from one solve to the next: a resident search in the calling thread, which keeps its
 * clauses and cores. It has each solve to itself at first, and then races with the workers.
 */
import { Random } from '../shared/base/random.js';
import { inTurns, type Steps } from '../shared/base/turns.js';
import { UNBOUNDED } from '../shared/board/board.js';
import { withDefaults } from '../shared/engine/options.js';
import type { Findings, Resident } from '../shared/engine/resident.js';
import { evaluate, type Formula } from '../shared/problem/formula.js';
import type { Lit } from '../shared/problem/literals.js';
import { ENGINES } from '../strategies/registry.js';
import type { EngineReport } from './api.js';
import type { RunOptions } from './run.js';
import type { Standing } from './standing.js';
import type { Stage } from './statement.js';
import type { Reporting, Tally } from './tally.js';

/** What results call the resident search. */
const RESIDENT = 'incremental';

/** Slices that the resident search has to itself, unless the workers beat it the last time. */
const HEAD_START = 50;
const SHORT_HEAD_START = 3;

interface Setting {
  readonly standing: Standing;
  readonly tally: Tally;
  readonly options: RunOptions;
}

export class Session {
  /** The assumptions that the latest search failed on, if it was the resident that refuted them. */
  failedAssumptions: readonly Lit[] | undefined;
  private resident: Resident | undefined;
  private headStart = HEAD_START;

  /**
   * Resolves once the standing is over, or `race` has given up. Pre: the stage's formula starts with
   * the clauses of all earlier ones, less their assumptions.
   */
  async search(stage: Stage, setting: Setting, race: () => Promise<void>): Promise<void> {
    const { standing, tally, options } = setting;
    this.failedAssumptions = undefined;
    if (this.resident?.isCluttered !== false) this.resident = await createResident(options);
    const { resident } = this;
    if (!resident) return race();

    const visit = new Visit(resident, stage, standing);
    await tally.following(visit, async () => {
      await visit.run(this.headStart);
      if (standing.isOver) return;
      // Whichever ends first stops the other, and neither is left running after a failure.
      const rivals = [race(), visit.run(Infinity)].map((rival) => rival.finally(standing.end));
      await Promise.allSettled(rivals);
      await Promise.all(rivals);
    });
    const isBeaten = standing.isSettled && standing.prover !== RESIDENT;
    this.headStart = isBeaten ? SHORT_HEAD_START : HEAD_START;
    if (standing.isRefuted && !isBeaten) this.failedAssumptions = resident.failedAssumptions;
  }
}

async function createResident({
  engines,
  options,
  seed = 0,
}: RunOptions): Promise<Resident | undefined> {
  const engine = ENGINES.find(
    ({ name, resident }) => resident && (engines?.includes(name) ?? true),
  );
  const code = await engine?.resident?.();
  return code?.createResident(
    withDefaults(engine!.options, options?.[engine!.name]),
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
    { formula, assumptionCount = 0 }: Stage,
    private readonly standing: Standing,
  ) {
    this.steps = resident.solve(formula, assumptionCount, findingsOf(formula, standing));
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

const findingsOf = (formula: Formula, standing: Standing): Findings => ({
  get upper() {
    return standing.model ? standing.upper : null;
  },
  offerModel: (model) => standing.takeModel(model, evaluate(formula, model).cost, RESIDENT),
  raiseLower: (bound) => standing.takeLowerBound(bound, RESIDENT),
  refute: () => standing.takeLowerBound(UNBOUNDED, RESIDENT),
});
