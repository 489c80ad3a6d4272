/** The routines that `../machine.ts` declares. */
import { reserveHeap } from './activity-heap';
import { reserveShrinking } from './all-uip';
import { reserveAnalysis } from './analyze';
import { reservePhases } from './branching';
import { reserveSpans } from './clauses';
import { arrange } from './memory';
import { reserveMinimization } from './minimize';
import { reserveQueue } from './recency-queue';
import { reserveTrail } from './trail';

export { bumpActivity, mostActive } from './activity-heap';
export {
  deriveAsserting,
  learntLbd,
  levelOf,
  moveHighestToSecond,
  resolveToDecisions,
} from './analyze';
export {
  addVariable,
  bumpMetActivities,
  makeAllEligible,
  moveMetToFront,
  outranks,
  release,
} from './branching';
export { addBinary, growArena, listBytes, watch } from './clauses';
export { compact } from './compact';
export { bytesOf, startOf } from './memory';
export { minimize } from './minimize';
export { propagate } from './propagate';
export { mostRecent, moveToFront } from './recency-queue';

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
