/** The way from a problem to a race on it: its features, a plan, and the run's settings. */
import { type Features, measureFeatures } from '../shared/problem/features.js';
import type { Problem } from '../shared/problem/problem.js';
import { usableCores } from './machine.js';
import { Race } from './race.js';
import type { Run } from './run.js';
import { makePlan, type Plan, type PlanRequest } from './schedule/plan.js';

type Observers = ConstructorParameters<typeof Race>[2];

export class LineUp {
  readonly features: Features;
  /** Bytes for all engines together. */
  readonly memory: number;

  constructor(
    private readonly problem: Problem,
    private readonly hosts: number,
    private readonly run: Run,
  ) {
    this.features = measureFeatures(problem);
    this.memory = run.limits.memoryForEngines(hosts);
  }

  /** The plan that the run's options ask for, but for `changes`. */
  plan(changes: Partial<PlanRequest> = {}): Plan {
    const { features, hosts, memory } = this;
    const { options, warn } = this.run;
    const { engines, options: overrides = {} } = options;
    const cores = usableCores();
    return makePlan({ features, hosts, cores, engines, overrides, memory, warn, ...changes });
  }

  race(plan: Plan, observers: Observers): Race {
    const { problem, features, run } = this;
    const { seed = 0, exact = false } = run.options;
    return new Race({ problem, features, plan, seed, exact }, run, observers);
  }
}
