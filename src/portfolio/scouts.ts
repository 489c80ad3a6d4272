/** Simplifying a large formula takes one thread for seconds. Meanwhile the others look for models. */
import { withDefaults } from '../shared/engine/options.js';
import type { Assignment } from '../shared/problem/literals.js';
import type { Simplified } from '../simplify/simplify.js';
import { ENGINES } from '../strategies/registry.js';
import { usableCores } from './machine.js';
import { PORTFOLIO_OPTIONS } from './schedule/options.js';
import { pool } from './threads/pool.js';
import { LineUp } from './line-up.js';
import type { Run } from './run.js';
import type { Listener, Standing } from './standing.js';
import type { Tally } from './tally.js';

/** More would fill the memory with searches that are about to be dropped. */
const MAX_SCOUTS = 2;

export class Scouts {
  /** The best model of the formula that they have found. */
  model: Assignment | undefined;
  private readonly recalled = new AbortController();
  private racing: Promise<void> | undefined;

  constructor(
    private readonly run: Run,
    private readonly tally: Tally,
    private readonly standing: Standing,
    private readonly heartbeat: () => void,
  ) {}

  /** Starts the incomplete engines on a large problem, if threads are spare. Says whether it did. */
  send(unsimplified: Simplified): boolean {
    const { run } = this;
    const { problem } = unsimplified;
    const { engines: named, options: overrides = {} } = run.options;
    const { scoutedLiterals } = withDefaults(PORTFOLIO_OPTIONS, overrides.portfolio);
    if (problem.lits.length < scoutedLiterals || !pool.isAvailable) return false;
    const hosts = Math.min(run.threads - 1, Math.max(1, usableCores() - 1), MAX_SCOUTS);
    if (hosts === 0) return false;

    const lineUp = new LineUp(problem, hosts, run);
    const engines = ENGINES.filter(
      (engine) => !engine.complete && !engine.declines(lineUp.features),
    )
      .map(({ name }) => name)
      .filter((name) => named?.includes(name) ?? true);
    if (engines.length === 0) return false;
    // The simplifier needs the other half. What has to give way here is not worth a warning.
    const memory = lineUp.memory / 2;
    const plan = lineUp.plan({ cores: Infinity, engines, memory, warn: () => undefined });
    const observers = { listener: this.listenerFor(unsimplified), heartbeat: this.heartbeat };
    const race = lineUp.race(plan, observers);
    this.racing = this.tally.following(race, () => race.run(this.recalled.signal));
    // `recall` reports a failure.
    this.racing.catch(() => undefined);
    return true;
  }

  async recall(): Promise<void> {
    if (!this.racing) return;
    this.recalled.abort();
    await this.racing;
  }

  private listenerFor(unsimplified: Simplified): Listener {
    const listener = this.standing.listenerFor(unsimplified);
    return {
      ...listener,
      model: (model, cost, finder) => {
        this.model = unsimplified.restore(model);
        listener.model(model, cost, finder);
      },
    };
  }
}
