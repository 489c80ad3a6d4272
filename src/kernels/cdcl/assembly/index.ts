/** The routines that `../machine.ts` declares. */
import { reserveHeap } from './activity-heap';
import { reserveShrinking } from './all-uip';
import { reserveAnalysis } from './analyze';
import { reservePhases } from './branching';
import { reserveSpans } from './clauses';
import { reserveMarks } from './derive';
import { reserveElimination } from './eliminate';
import { reserveEquivalences } from './equivalences';
import { reserveExtension } from './extension';
import { arrange } from './memory';
import { reserveMinimization } from './minimize';
import { reserveOccurrences } from './occurrences';
import { reserveQueue } from './recency-queue';
import { reserveSubsumption } from './subsume';
import { reserveTrail } from './trail';

export { bumpActivity, mostActive } from './activity-heap';
export {
  deriveAsserting,
  learntLbd,
  levelOf,
  meetReasons,
  moveHighestToSecond,
  resolveToDecisions,
} from './analyze';
export {
  addVariable,
  bumpMetActivities,
  makeAllEligible,
  makeEligible,
  moveMetToFront,
  outranks,
  release,
} from './branching';
export { areSatisfied, checkAsserting, checkTrail, checkWatches } from './checks';
export { addBinary, growArena, listBytes, watch } from './clauses';
export { compact } from './compact';
export { beginDeriving, settle } from './derive';
export { eliminate, forgetEliminated } from './eliminate';
export { findEquivalences, substituteEquivalences } from './equivalences';
export { bytesOf, startOf } from './memory';
export { minimize } from './minimize';
export { leaveOccurrences, listOccurrences } from './occurrences';
export { propagate } from './propagate';
export { mostRecent, moveToFront } from './recency-queue';
export { subsumeAll } from './subsume';
export { unassignAll } from './trail';
export { walk } from './walk';

export function reserveVariables(varCount: u32): void {
  // There is one level more than there are variables, and the heap counts from 1.
  const count = (varCount as u64) + 1;
  reserveTrail(count);
  reservePhases(count);
  reserveAnalysis(count);
  reserveMinimization(count);
  reserveShrinking(count);
  reserveHeap(count);
  reserveQueue(count);
  reserveSpans(count);
  arrange();
}

export function reserveInprocessing(varCount: u32): void {
  reserveOccurrences(varCount);
  reserveMarks(varCount);
  reserveEquivalences(varCount);
  reserveSubsumption(varCount);
  reserveElimination(varCount);
  reserveExtension(varCount);
  arrange();
}
