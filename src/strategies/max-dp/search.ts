/** Max-DP (Larrosa, Heras and de Givry), with the model rebuilt as by Bonet, Levy and Manyà. */
import type { EngineContext, Search } from '../../shared/engine/engine.js';
import { InternalError } from '../../shared/base/errors.js';
import { Bucket } from './bucket.js';
import { choiceBytes, Elimination } from './elimination.js';
import { maxDp, type MaxDpCounterTable, type MaxDpOptions } from './engine.js';
import { findOrder } from './order.js';

const WORK_PER_SLICE = 400_000;
const MAX_CHOICE_BYTES = 2 ** 29;

export function* search(context: EngineContext<MaxDpOptions, MaxDpCounterTable>): Search {
  const { problem, features, options, counters, bounds, memoryBudget } = context;
  const order = yield* findOrder(problem, options, counters);
  if (!order) return 'gave-up';
  const totalBytes = order.scopes.reduce((sum, scope) => sum + choiceBytes(scope), 0);
  if (totalBytes > Math.min(MAX_CHOICE_BYTES, memoryBudget - maxDp.memory(features)))
    return 'gave-up';

  const bucket = new Bucket(counters.width, options, counters);
  const elimination = new Elimination(problem, order, bucket, totalBytes);
  // The time of a step is about proportional to its rows, and so to its bytes.
  let bytesDone = 0;
  let sliceEnd = WORK_PER_SLICE;
  for (let step = 0; step < problem.varCount; step++) {
    elimination.open(step);
    while (bucket.work >= sliceEnd || !bucket.saturate(sliceEnd)) {
      yield bytesDone / totalBytes;
      sliceEnd = bucket.work + WORK_PER_SLICE;
    }
    elimination.close(step);
    bytesDone += choiceBytes(order.scopes[step]);
    counters.eliminated++;
  }

  if (elimination.cost < Infinity) bounds.offerModel(elimination.buildModel());
  if (bounds.upper !== elimination.cost)
    throw new InternalError(`max-dp derived ${elimination.cost}, but the best is ${bounds.upper}`);
  return 'exhausted';
}
