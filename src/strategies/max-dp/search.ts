/** Max-DP (Larrosa, Heras and de Givry), with the model rebuilt as by Bonet, Levy and Manyà. */
import type { EngineContext, Search } from '../../shared/engine/engine.js';
import { InternalError } from '../../shared/base/errors.js';
import type { Assignment } from '../../shared/problem/literals.js';
import { Bucket } from './bucket.js';
import { choiceBytes, Elimination } from './elimination.js';
import { maxDp, type MaxDpCounterTable, type MaxDpOptions } from './engine.js';
import { findOrder } from './order.js';
import { Recoding, type WeightedClauses } from './recoding.js';

type Context = EngineContext<MaxDpOptions, MaxDpCounterTable>;

const WORK_PER_SLICE = 400_000;
const MAX_CHOICE_BYTES = 2 ** 29;
/** The search for domains is one step. */
const MAX_RECODED_LITERALS = 1_000_000;

export function* search(context: Context): Search {
  const { problem, features, options, counters } = context;
  const mayRecode = options.recoding && features.literalCount <= MAX_RECODED_LITERALS;
  const recoding = mayRecode && features.hardCount > 0 ? new Recoding(problem) : undefined;
  if (recoding?.domainCount) {
    counters.recodedDomains = recoding.domainCount;
    const outcome = yield* eliminate(
      yield* recoding.clauses(),
      (it) => recoding.decode(it),
      context,
    );
    if (outcome === 'exhausted') return outcome;
    // Where each value has neighbours of its own, bits tie them all together, and the width grows.
    counters.width = counters.fillEdges = 0;
  }
  return yield* eliminate(problem, (model) => model, context);
}

function* eliminate(
  clauses: WeightedClauses,
  decode: (model: Assignment) => Assignment,
  { features, options, counters, bounds, memoryBudget }: Context,
): Search {
  const order = yield* findOrder(clauses, options, counters);
  if (!order) return 'gave-up';
  const totalBytes = order.scopes.reduce((sum, scope) => sum + choiceBytes(scope), 0);
  if (totalBytes > Math.min(MAX_CHOICE_BYTES, memoryBudget - maxDp.memory(features)))
    return 'gave-up';

  const bucket = new Bucket(counters.width, options, counters);
  const elimination = new Elimination(clauses, order, bucket, totalBytes);
  // The time of a step is about proportional to its rows, and so to its bytes.
  let bytesDone = 0;
  let sliceEnd = WORK_PER_SLICE;
  for (let step = 0; step < clauses.varCount; step++) {
    elimination.open(step);
    while (bucket.work >= sliceEnd || !bucket.saturate(sliceEnd)) {
      yield bytesDone / totalBytes;
      sliceEnd = bucket.work + WORK_PER_SLICE;
    }
    elimination.close(step);
    bytesDone += choiceBytes(order.scopes[step]);
    counters.eliminated++;
  }

  if (elimination.cost < Infinity) bounds.offerModel(decode(elimination.buildModel()));
  if (bounds.upper !== elimination.cost)
    throw new InternalError(`max-dp derived ${elimination.cost}, but the best is ${bounds.upper}`);
  return 'exhausted';
}
