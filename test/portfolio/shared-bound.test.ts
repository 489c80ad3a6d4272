import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { Random } from '../../src/shared/base/random.js';
import { ENGINES } from '../../src/strategies/registry.js';
import { drain, normalFormOf, randomClauses } from '../support/instances.js';
import { contextsFor, runEngine } from '../support/run-engine.js';

const clauses = randomClauses(new Random(3), 45, 400, 3);
const { problem } = normalFormOf(clauses);
const named = (name: string) => ENGINES.find((engine) => engine.name === name)!;

test.each(['maxsatz', 'ahmaxsat'])(
  "a model from another thread shrinks the tree of %s's running search",
  async (name) => {
    const engine = named(name);
    const alone = await runEngine(engine, clauses);

    const { board, contexts } = contextsFor(engine, problem);
    const search = (await engine.load()).search(contexts[0]);
    while (contexts[0].counters.nodes === 0) search.next();
    const publisher = new Worker(new URL('../support/publisher.js', import.meta.url), {
      workerData: { board, problem, model: alone.model },
    });
    await once(publisher, 'exit');

    expect(drain(search)).toBe('exhausted');
    expect(contexts[0].bounds.exactUpper).toBe(alone.cost);
    expect(contexts[0].counters.nodes).toBeLessThan(alone.counters.nodes);
  },
);
