/** The campaign commands and their flags. Every run of maxfolio loads this, so it stays light. */
import { type Command, Option } from 'commander';
import { collect, toNames, toNumber } from '../arguments.js';
import type { BenchFlags } from '../commands/bench.js';
import type { GenerateFlags } from '../commands/generate.js';
import type { TuneFlags } from '../commands/tune.js';

const BENCH_HELP = `
An outside solver's command runs in a shell, where these stand for:
  {file}      the instance as it is (added at the end if no instance is named)
  {wcnf}      a plain copy in the current WCNF format
  {old-wcnf}  a plain copy with a "p wcnf" line
  {seed}, {time-limit}, {threads}
Copies are made only of WCNF and CNF files.

Example:
  maxfolio bench instances --engines maxsatz,portfolio --external 'clasp=clasp {old-wcnf}' \\
    --time-limit 60 --out results`;

export function addCampaignCommands(program: Command): void {
  addGenerate(program);
  addBench(program);
  addReport(program);
  addTune(program);
  addInternal(program);
}

function addGenerate(program: Command): void {
  program
    .command('generate')
    .description('write random or crafted instances')
    .argument('[kind]', 'without one, list the kinds and their sizes')
    .argument('[sizes...]', 'such as variables=80')
    .option('--seed <n>', 'equal seeds give equal instances', toNumber, 0)
    .option('--count <n>', 'this many, with seeds counting up; needs --out', toNumber, 1)
    .option('--out <folder>', 'write files there, not to standard output')
    .action(async (kind: string | undefined, sizes: string[], flags: GenerateFlags) => {
      process.exitCode = await (await import('../commands/generate.js')).run(kind, sizes, flags);
    });
}

const withRunFlags = (command: Command): Command =>
  command
    .argument('<paths...>', 'instances, and folders to search for them')
    .option('--time-limit <seconds>', 'for each run', toNumber, 60)
    .option('--memory-limit <mb>', 'for each run', toNumber)
    .option('--threads <n>', 'for each run', toNumber, 1)
    .option('--jobs <n>', 'runs at a time (default: 1, or no limit under Slurm)', toNumber)
    .addOption(
      new Option('--executor <name>', 'where runs take place')
        .choices(['local', 'slurm'])
        .default('local'),
    );

function addBench(program: Command): void {
  withRunFlags(program.command('bench'))
    .description('compare engines, configurations and outside solvers')
    .option('--engines <a,b>', 'each is a contestant; a+b run as one; "portfolio" is all', toNames)
    .option('--config <file>', 'a contestant named after the file; may be repeated', collect)
    .option('--external <name=command>', 'an outside solver; may be repeated', collect)
    .option('--seeds <n>', 'runs of each contestant on each instance', toNumber, 1)
    .requiredOption('--out <folder>', 'for the results; the same command resumes from them')
    .addHelpText('after', BENCH_HELP)
    .action(async (paths: string[], flags: BenchFlags) => {
      process.exitCode = await (await import('../commands/bench.js')).run(paths, flags);
    });
}

function addReport(program: Command): void {
  program
    .command('report')
    .description('turn the results of bench into tables and plots, or draw a trace')
    .argument('<folder>', 'the --out of bench, or the file of solve --trace')
    .action(async (folder: string) => {
      process.exitCode = await (await import('../commands/report.js')).run(folder);
    });
}

function addTune(program: Command): void {
  withRunFlags(program.command('tune'))
    .description('search for options that prove optima faster')
    .option('--engine <name>', 'whose options to tune', 'portfolio')
    .option('--config <file>', 'start from this configuration, not from the defaults')
    .option('--seed <n>', 'for the split and the search', toNumber, 0)
    .requiredOption('--budget <seconds>', 'wall time for the whole tuning', toNumber)
    .requiredOption('--out <file>', 'the result, for --config; the same command resumes')
    .action(async (paths: string[], flags: TuneFlags) => {
      process.exitCode = await (await import('../commands/tune.js')).run(paths, flags);
    });
}

/** What a campaign starts in other processes. These are no part of the public surface. */
function addInternal(program: Command): void {
  const internal = program.command('internal', { hidden: true });
  internal.command('compete <file> <options>').action(async (file: string, options: string) => {
    await (await import('./compete.js')).run(file, options);
  });
  internal.command('task <folder> <number>').action(async (folder: string, task: string) => {
    process.exitCode = await (await import('./slurm-task.js')).run(folder, Number(task));
  });
}
