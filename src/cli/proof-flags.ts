/** The flags for writing and checking proofs. */
import { type Command, Option } from 'commander';
import { PROOF_METHODS } from '../proof/api.js';
import { PROOF_SYSTEMS } from '../proof/checker/format.js';
import { toNumber } from './arguments.js';
import type { ProveFlags } from './commands/prove.js';

const EXIT_CODES = `
Exit codes:
  30 optimum proved, 20 no model, 10 only a lower bound and a model, 0 only a lower bound,
  1 bad input or usage, 2 internal error`;

export const dotOption = (): Option =>
  new Option('--dot <file>', 'draw a small proof for Graphviz');

export const logProofOption = (): Option =>
  new Option('--proof <file>', 'log the search as a VeriPB proof').conflicts([
    'minsat',
    'assume',
    'top',
    'allOptimal',
  ]);

export const proofOption = (): Option =>
  new Option('--proof <file>', 'check a proof from "solve --proof" or "prove" instead').conflicts(
    'minsat',
  );

export const systemOption = (): Option =>
  new Option('--system <name>', 'admit only max-resolution proofs with these rules').choices(
    PROOF_SYSTEMS,
  );

export function addProve(program: Command): void {
  program
    .command('prove')
    .description('write a proof of the optimum that "maxfolio verify" can check')
    .argument('<file>', 'WCNF or CNF, plain or compressed; - for standard input')
    .requiredOption('--out <proof>', 'the file to write')
    .addOption(new Option('--method <name>', 'the first is the default').choices(PROOF_METHODS))
    .addOption(new Option('--shortest', 'the same as --method shortest').conflicts('method'))
    .addOption(
      new Option('--circular <file>', 'translate a circular refutation').conflicts([
        'method',
        'shortest',
      ]),
    )
    .option('--time-limit <seconds>', 'stop then, and prove the lower bound reached', toNumber)
    .option('--threads <n>', 'for finding a best model (default: the usable cores)', toNumber)
    .addOption(dotOption())
    .option('--json', 'print one JSON object and nothing else')
    .option('--quiet', 'no progress and no statistics')
    .addHelpText('after', EXIT_CODES)
    .action(async (file: string, flags: ProveFlags) => {
      process.exitCode = await (await import('./commands/prove.js')).run(file, flags);
    });
}
