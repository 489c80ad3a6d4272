/**
 * How much time each engine deserves now. An engine starts from its suitability, and the evidence
 * of the run then corrects that guess: how fast it closes the gap, or estimates of the rest of the tree.
 */
import {
  EFFORT,
  EFFORT_AT_GAIN,
  GAVE_UP,
  isLive,
  PACE,
  PEER_EFFORT,
  PEER_PROGRESS,
  PROGRESS,
  RUNNING,
  STATE,
  total,
} from './gauges.js';
import type { Entrant, Plan } from './plan.js';

/** A tree that needs this many times the effort so far, or more, is as good as endless. */
const HOPELESS_RATIO = 1e6;
/** One that needs this many times the effort so far is no reason to neglect the models. */
const DISTANT_RATIO = 100;
/** After this much effort with no proof in sight, a stalled local search has its full claim again. */
const DOUBT_SECONDS = 12;
/** The claim of a local search while the first model is slow to come. */
const MODELLESS_CLAIM = 2;
/** What becomes of a suitability if the engine closes none of its gap, and if it closes all. */
const STALLED_FACTOR = 0.5;
const CLOSING_FACTOR = 2.5;

/** A claim for each entrant; 0 for one that has ended. */
export function assessClaims(plan: Plan, rows: readonly Float64Array[], hasModel = true): number[] {
  const records = plan.entrants.map((entrant) => recordOf(entrant, rows, plan.warmUp));
  const { adaptive, leastClaim, stalledClaim } = plan.options;
  const spent = total(rows, EFFORT) + total(rows, PEER_EFFORT);
  const estimated = records.filter((record) => record.isActive && record.remaining !== undefined);
  const soonest = Math.min(...estimated.map((record) => record.remaining ?? Infinity));
  const bestOutlook = Math.max(...estimated.map(outlookOf));
  const treeClaim = Math.max(0, ...estimated.map((record) => record.entrant.suitability));
  const provers = records.filter(({ isActive, entrant }) => isActive && entrant.complete);
  const bestPace = Math.max(0, ...provers.map(({ pace }) => pace));

  return records.map((record) => {
    const { entrant, isActive, effort, sinceGain, remaining, pace } = record;
    if (!isActive) return 0;
    let claim = entrant.suitability;
    if (!adaptive) return Math.max(claim, leastClaim);
    if (!entrant.complete) {
      const hasStalled = sinceGain > plan.warmUp + (effort - sinceGain);
      // The longer no proof is in sight, the likelier that the best model will be the answer.
      const doubt = soonest > DISTANT_RATIO * spent ? Math.min(1, (spent / DOUBT_SECONDS) ** 2) : 0;
      const regained = doubt * (1 - bestPace) * claim;
      if (hasStalled) claim = Math.min(claim, Math.max(stalledClaim, regained));
      if (!hasModel && effort > plan.warmUp) claim = MODELLESS_CLAIM;
    } else if (remaining !== undefined) {
      // Trees compete by their estimates, and the leader gains or loses by how near its end is.
      claim = treeClaim * (outlookOf(record) / bestOutlook) ** 2 * urgency(soonest / spent);
    } else {
      const weight = Math.max(0, 1 - (2 * plan.warmUp) / effort);
      claim *= 1 - weight + weight * (STALLED_FACTOR + pace * (CLOSING_FACTOR - STALLED_FACTOR));
    }
    return Math.max(claim, leastClaim);
  });
}

/** Estimates of a tree can be off several times over, so the first guess keeps a say. */
const outlookOf = ({ entrant, remaining = Infinity }: EngineRecord): number =>
  entrant.suitability ** 0.75 / remaining;

/** From 4 for a tree about to close, down to 1/16 for a hopeless one, on a logarithmic scale. */
function urgency(remainingPerSpent: number): number {
  const distance = Math.log(1 + remainingPerSpent) / Math.log(HOPELESS_RATIO);
  return 4 / 64 ** Math.min(1, distance);
}

interface EngineRecord {
  readonly entrant: Entrant;
  readonly isActive: boolean;
  readonly effort: number;
  /** Effort since it last moved a bound. */
  readonly sinceGain: number;
  /** That of its best copy. */
  readonly pace: number;
  /** The effort that its proof still needs, if it can tell. */
  readonly remaining: number | undefined;
}

function recordOf(entrant: Entrant, rows: readonly Float64Array[], warmUp: number): EngineRecord {
  const own = entrant.tasks.map((task) => rows[task]);
  const some = (state: number): boolean => own.some((row) => row[STATE] === state);
  const effort = total(own, EFFORT);
  const progress = Math.min(0.999, total(own, PROGRESS) + total(own, PEER_PROGRESS));
  const allEffort = effort + total(own, PEER_EFFORT);
  const canTell = progress > 0 && allEffort > 2 * warmUp;
  return {
    entrant,
    // Where one copy gave up, a fresh one would too.
    isActive: some(GAVE_UP) ? some(RUNNING) : own.some(isLive),
    effort,
    sinceGain: effort - total(own, EFFORT_AT_GAIN),
    pace: Math.max(...own.map((row) => row[PACE])),
    remaining: canTell ? Math.min((allEffort * (1 - progress)) / progress, 1e30) : undefined,
  };
}
