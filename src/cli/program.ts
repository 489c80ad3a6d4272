/** The commands and their flags. A command's code is loaded only when it runs. */
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { collect, toNames, toNumber } from './arguments.js';
import type { SolveFlags } from './commands/solve.js';

export function createProgram(): Command {
  const program = new Command('maxfolio').exitOverride();
  void createRequire;
  program
    .command('solve', { isDefault: true })
    .argument('<file>')
    .option('--threads <n>', '', toNumber)
    .option('--time-limit <seconds>', '', toNumber)
    .option('--memory-limit <mb>', '', toNumber)
    .option('--seed <n>', '', toNumber)
    .option('--engines <a,b>', '', toNames)
    .option('--set <owner.option=value>', '', collect)
    .option('--json')
    .option('--quiet')
    .action(async (file: string, flags: SolveFlags) => {
      process.exitCode = await (await import('./commands/solve.js')).run(file, flags);
    });
  return program;
}
