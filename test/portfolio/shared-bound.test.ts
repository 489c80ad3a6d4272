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
  "%s's running search takes up a model from another thread, and proves it optimal",
  async (name) => {
    const engine = named(name);
    const alone = await runEngine(engine, clauses);

    const { board, contexts } = contextsFor(engine, problem, {
      options: { firstWalk: 0, sliceWork: 1 },
    });
    const search = (await engine.load()).search(contexts[0]);
    while (contexts[0].counters.nodes === 0) search.next();
    expect(contexts[0].bounds.exactUpper).toBeGreaterThan(alone.cost!);
    const publisher = new Worker(new URL('../support/publisher.js', import.meta.url), {
      workerData: { board, problem, model: alone.model },
    });
    await once(publisher, 'exit');

    expect(drain(search)).toBe('exhausted');
    expect(contexts[0].bounds.exactUpper).toBe(alone.cost);
    expect(contexts[0].bounds.readBestModel(new Uint8Array(problem.varCount))?.author).toBe(-1);
  },
);
