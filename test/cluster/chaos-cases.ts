/** Cases that last long enough to be disturbed: blocks side by side, each solved by brute force. */
import fc from 'fast-check';
import { Random } from '../../src/shared/base/random.js';
import { measureFeatures } from '../../src/shared/problem/features.js';
import { ENGINES } from '../../src/strategies/registry.js';
import {
  type Clause,
  instances,
  normalFormOf,
  optimumOf,
  toFormula,
  varCountOf,
} from '../support/instances.js';

export type Case = ReturnType<typeof drawCase>;

const LEAST_VARIABLES = 28;
const TREES = ENGINES.filter(({ parallelism }) => parallelism === 'split');
const SHARERS = ENGINES.filter(({ sharesClauses }) => sharesClauses);

/** Near-ties among huge weights would keep most engines out. */
const isModest = (block: Clause[]) => block.every(([weight]) => weight === 'h' || weight < 2 ** 30);

function drawInstance(random: Random) {
  const clauses: Clause[] = [];
  const values: number[] = [];
  let optimum: bigint | null = 0n;
  for (let offset = 0; offset < LEAST_VARIABLES; offset = varCountOf(clauses)) {
    const sampling = { seed: random.below(2 ** 30), numRuns: 1, unbiased: true };
    const [block] = fc.sample(instances({ maxVars: 12 }).filter(isModest), sampling);
    const best = optimumOf(block);
    if (varCountOf(block) < 6 || (!best && random.chance(0.7))) continue;
    for (const [weight, ...lits] of block) {
      clauses.push([weight, ...lits.map((lit) => lit + Math.sign(lit) * offset)]);
    }
    optimum = best && optimum !== null ? optimum + best.cost : null;
    values.push(...(best?.model ?? []));
  }
  return { clauses, optimum, witness: optimum === null ? undefined : Uint8Array.from(values) };
}

export function drawCase(seed: number) {
  const random = new Random(seed);
  const { clauses, optimum, witness } = drawInstance(random);
  const normal = normalFormOf(clauses);
  const pick = (engines: typeof ENGINES) => {
    const willing = engines.filter(
      ({ complete, declines }) =>
        complete && !(normal && declines(measureFeatures(normal.problem))),
    );
    return willing[random.below(willing.length)].name;
  };
  const names = [[TREES], [TREES], [TREES], [TREES, TREES], [TREES, SHARERS], [SHARERS]];
  const engines = [...new Set(names[random.below(names.length)].map(pick))];
  // A tree has to find the optimum itself, or one that was closed too soon would go unnoticed.
  const unaided = TREES.map(({ name, options }) => [
    name,
    {
      ...('firstWalk' in options && { firstWalk: 0 }),
      ...('sliceWork' in options && { sliceWork: 200 }),
    },
  ]);
  const options = {
    ...Object.fromEntries(unaided),
    simplify: { enabled: false },
    portfolio: { compilerSeconds: 0 },
  };
  return { formula: toFormula(clauses), optimum, witness, options: { seed, engines, options } };
}
