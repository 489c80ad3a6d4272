import { Bounds } from '../../shared/board/bounds.js';
import { ClauseExchange } from '../../shared/board/clause-exchange.js';
import {
  type Counters,
  type Engine,
  needsWorker,
  NOMINAL_BLOCKING_SLICE_SECONDS,
  NOMINAL_SLICE_SECONDS,
  type Search,
  zeroCounters,
} from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import { InternalError, messageOf } from '../../shared/base/errors.js';
import { Random } from '../../shared/base/random.js';
import { SubtreePool } from '../../shared/board/subtree-pool.js';
import { Team } from '../../shared/board/team.js';
import { ENGINES } from '../../strategies/registry.js';
import {
  BUSY_SINCE,
  EFFORT,
  EFFORT_AT_GAIN,
  FAILED,
  FINISHED,
  FIRST_COUNTER,
  GAVE_UP,
  PACE,
  PROGRESS,
  RUNNING,
  SECONDS,
  STATE,
} from '../schedule/gauges.js';
import { isDeterministic, isNarrated, type Job, type Notice } from './job.js';
import { Pace } from '../schedule/pace.js';
import type { Entrant } from '../schedule/plan.js';

const loaded = new Map<Engine, ReturnType<Engine['load']>>();

/** Importing a module again takes a tenth of a small solve. What needs a worker is too big to keep. */
function codeOf(engine: Engine): ReturnType<Engine['load']> {
  const code = loaded.get(engine) ?? engine.load();
  if (!needsWorker(engine)) loaded.set(engine, code);
  return code;
}

/** Runs one task slice by slice, keeps its gauges, and contains its faults. */
export class TaskRunner {
  readonly entrant: Entrant;
  /** Its last slice found no work. */
  isWaiting = false;

  private readonly engine: Engine;
  private readonly bounds: Bounds;
  private readonly subtrees: SubtreePool;
  private readonly team: Team | undefined;
  private readonly pace: Pace;
  private counters: Counters = {};
  /** What the task counted on another thread, before it started afresh on this one. */
  private readonly earlierCounts: Float64Array;
  private search: Search | undefined;

  constructor(
    private readonly job: Job,
    readonly task: number,
    readonly gauges: Float64Array,
  ) {
    const { entrant, team } = job.plan.tasks[task];
    this.entrant = job.plan.entrants[entrant];
    this.engine = ENGINES.find((engine) => engine.name === this.entrant.name)!;
    this.bounds = new Bounds(job.board, job.problem, job.host, task);
    this.subtrees = new SubtreePool(job.board, entrant, job.host);
    this.team = team && new Team(job.board, team.index, team.seat);
    this.pace = new Pace(this.bounds, job.plan.warmUp);
    this.earlierCounts = gauges.slice(FIRST_COUNTER);
  }

  async start(): Promise<void> {
    const { problem, features, plan, board, seed } = this.job;
    const { stream, replica, ring, memoryBudget } = plan.tasks[this.task];
    this.gauges[STATE] = RUNNING;
    this.counters = zeroCounters(this.engine.counters);
    try {
      const code = await codeOf(this.engine);
      this.search = code.search({
        problem,
        features,
        options: withDefaults(this.engine.options, this.entrant.overrides),
        counters: this.counters,
        random: new Random(seed, stream),
        bounds: this.bounds,
        replica,
        team: this.team,
        subtrees: this.subtrees,
        exchange:
          ring === undefined ? undefined : new ClauseExchange(board, ring, this.bounds.witness),
        memoryBudget,
        deterministic: isDeterministic(plan),
        exact: this.job.exact,
      });
    } catch (error) {
      this.fail(error);
    }
  }

  /** Runs one slice, and returns the effort that it counts for. */
  runSlice(): number {
    const { gauges, bounds } = this;
    bounds.poll();
    const { contributions, exactUpper } = bounds;
    gauges[BUSY_SINCE] = Date.now();
    const started = performance.now();
    try {
      this.resume();
    } catch (error) {
      this.fail(error);
    }
    const seconds = (performance.now() - started) / 1000;
    const { plan } = this.job;
    const effort = isDeterministic(plan) ? this.nominalEffort() : seconds / plan.crowding;

    gauges[BUSY_SINCE] = 0;
    gauges[SECONDS] += seconds;
    gauges[EFFORT] += effort;
    if (bounds.contributions !== contributions) gauges[EFFORT_AT_GAIN] = gauges[EFFORT];
    gauges[PACE] = this.pace.after(gauges[EFFORT]);
    this.entrant.counterNames.forEach(
      (name, i) => (gauges[FIRST_COUNTER + i] = this.earlierCounts[i] + this.counters[name]),
    );
    if (bounds.exactUpper < exactUpper && isNarrated(this.job)) this.narrateModel();
    return effort;
  }

  private resume(): void {
    const step = this.search!.next();
    this.isWaiting = step.value === 'waiting';
    if (typeof step.value === 'number') this.gauges[PROGRESS] = step.value;
    if (step.value === 'gave-up') this.end(GAVE_UP);
    if (step.value === 'exhausted') {
      this.end(FINISHED);
      this.bounds.raiseLower(Infinity);
    }
  }

  private nominalEffort(): number {
    const blocks = this.entrant.parallelism === 'blocking';
    return blocks ? NOMINAL_BLOCKING_SLICE_SECONDS : NOMINAL_SLICE_SECONDS;
  }

  private narrateModel(): void {
    const model = new Uint8Array(this.job.problem.varCount);
    const best = this.bounds.readBestModel(model);
    if (best) this.notify({ kind: 'model', model, ...best });
  }

  private fail(error: unknown): void {
    const kind = error instanceof InternalError ? 'internal-error' : 'warning';
    this.notify({ kind, message: `${this.entrant.name} failed: ${messageOf(error)}` });
    this.end(FAILED);
  }

  /** Lets an unfinished search free what the garbage collector cannot. */
  release(): void {
    this.search?.return('gave-up');
  }

  private end(state: number): void {
    this.search = undefined;
    this.subtrees.abandon();
    this.team?.leave();
    this.gauges[STATE] = state;
  }

  private notify(notice: Notice): void {
    this.job.port.postMessage(notice);
  }
}
