/** One node of the chaos check: it solves each case that its parent sends. */
import { parseAddress } from '../../src/cluster/address.js';
import { Cluster } from '../../src/cluster/cluster.js';
import type { Timing } from '../../src/cluster/pace.js';
import type { SolveOptions } from '../../src/portfolio/api.js';
import { pool } from '../../src/portfolio/threads/pool.js';
import { Run } from '../../src/portfolio/run.js';
import { stateFormula } from '../../src/portfolio/statement.js';
import type { Formula } from '../../src/shared/problem/formula.js';

export interface Order {
  url: string;
  runId: string;
  formula: Formula;
  witness: Uint8Array | undefined;
  options: SolveOptions;
  timing: Timing;
}

const identity = { build: '', instance: '', settings: '' };

function solve({ url, runId, formula, witness, options, timing }: Order) {
  return Run.within(options, async (run) => {
    const address = parseAddress(url);
    const cluster = await Cluster.enter({ address, identity, runId, timing, warn: run.warn });
    run.peers = cluster;
    return run.solve(stateFormula(formula, { witness })).finally(() => cluster.close());
  });
}

process.on('disconnect', () => process.exit());
process.on('message', (order: Order) => {
  solve(order).then(
    (answer) => process.send!({ answer }),
    (error) => process.send!({ error: String(error) }),
  );
});
pool.warm(1);
process.send!('ready');
