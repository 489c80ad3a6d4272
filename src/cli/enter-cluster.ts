/** The part of `solve` that only `--cluster` loads. */
import { parseAddress } from '../cluster/address.js';
import { identify } from '../cluster/identity.js';
import { optimiseLater } from '../portfolio/machine.js';
import type { Run } from '../portfolio/run.js';
import { InputError } from '../shared/base/errors.js';
import { URL_VARIABLE } from './cluster-flags.js';
import type { SolveFlags } from './commands/solve.js';

/** Gives the run its peers. The connection lasts until the process ends. */
export async function enterCluster(run: Run, file: string, flags: SolveFlags): Promise<void> {
  const { cluster, runId, minsat, clausalForm = 'tseitin', assume } = flags;
  const url = cluster === true ? process.env[URL_VARIABLE] : cluster;
  if (!url) throw new InputError(`--cluster needs a URL, after it or in ${URL_VARIABLE}`);
  if (runId !== undefined && !/^[\w.:+=@/-]{1,200}$/.test(runId)) {
    throw new InputError('--run-id takes 1 to 200 letters, digits and characters of "_.:+=@/-"');
  }
  const address = parseAddress(url);
  // Cores that a node does not use are seldom spare: other nodes tend to have them.
  optimiseLater();
  run.warmUp();
  const { seed = 0, exact, options } = run.options;
  const engines = run.options.engines && [...new Set(run.options.engines)].sort();
  const settings = { seed, exact, engines, options, minsat, clausalForm, assume };
  const identity = await identify(file, settings);

  // With this set when it loads, the client would log every command, and so the password.
  delete process.env.DEBUG;
  const { Cluster } = await import('../cluster/cluster.js');
  const { warn, limits } = run;
  run.peers = await Cluster.enter({ address, identity, runId, warn, signal: limits.signal });
}
