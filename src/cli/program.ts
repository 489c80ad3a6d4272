/** The commands and their flags. A command's code is loaded only when it runs. */
import { existsSync, readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { InputError } from '../shared/base/errors.js';
import { unknownName } from '../shared/base/suggest.js';
import { collect, toCount, toNames, toNumber } from './arguments.js';
import { addCampaignCommands } from './campaign/flags.js';
import { clusterOption, runIdOption } from './cluster-flags.js';
import type { EnginesFlags } from './commands/engines.js';
import { run as runSolve, type SolveFlags } from './commands/solve.js';
import type { ProofFlags } from './commands/verify-proof.js';
import type { ModellingFlags } from './load-instance.js';
import {
  addConvert,
  addTableau,
  clausalFormOption,
  INPUT_HELP,
  minsatOption,
} from './modelling-flags.js';
import { addProve, dotOption, logProofOption, proofOption, systemOption } from './proof-flags.js';
import { withoutPasswords } from './terminal.js';

const EXAMPLES = `
Examples:
  maxfolio examples/timetable.wcnf
  maxfolio examples/picnic.txt
  maxfolio big.wcnf.xz --time-limit 60 --solution best.sol
  maxfolio big.wcnf.xz --start best.sol --solution best.sol
  maxfolio graph.wcnf --engines maxsatz,local-search --threads 2 --json
  cat graph.wcnf | maxfolio - --quiet
  maxfolio verify big.wcnf.xz best.sol

Exit codes of solve:
  30 optimum found, 20 unsatisfiable, 10 a model but no proof, 0 no model,
  1 bad input or usage, 2 internal error`;

/** Runs the command that the arguments name, and returns its exit code. */
export async function runProgram(): Promise<number> {
  try {
    await createProgram().parseAsync();
    return Number(process.exitCode ?? 0);
  } catch (error) {
    // Commander has printed its own message, or the help that was asked for.
    if (error instanceof CommanderError) return error.exitCode;
    throw error;
  }
}

/** Each command's action leaves its exit code in `process.exitCode`. */
function createProgram(): Command {
  const program = new Command('maxfolio')
    .description('An exact MaxSAT solver that runs a portfolio of engines in parallel.')
    .usage('[solve] <file> [options]\n       maxfolio <command> [arguments]')
    .version(packageVersion())
    .configureOutput({
      outputError: (text, write) => write(withoutPasswords(text).replace(/^error/, 'maxfolio')),
    })
    .showHelpAfterError('Run "maxfolio --help" for usage.')
    .exitOverride();
  const solve = addSolve(program);
  addVerify(program);
  addProve(program);
  addConvert(program);
  addTableau(program);
  addEngines(program);
  addCampaignCommands(program);
  return program.addHelpText('after', () => `\n${describeFlags(solve)}${EXAMPLES}`);
}

function addSolve(program: Command): Command {
  return program
    .command('solve', { isDefault: true })
    .description('find a cheapest model and prove it optimal (the default)')
    .argument('<file>', INPUT_HELP)
    .option('--threads <n>', 'worker threads (default: the usable cores)', toNumber)
    .option('--time-limit <seconds>', 'stop then, and print the best model', toNumber)
    .option('--memory-limit <mb>', 'megabytes for the whole process', toNumber)
    .option('--seed <n>', 'with one thread, a seed repeats its run', toNumber)
    .option('--exact', 'trust no floating point in the proof of the optimum')
    .option('--engines <a,b>', 'run only these; see "maxfolio engines"', toNames)
    .option('--set <engine.option=value>', 'set an option; may be repeated', collect)
    .option('--config <file>', 'engines and options as JSON; flags override it')
    .addOption(minsatOption())
    .addOption(clausalFormOption())
    .option('--start <file>', "start from the model in a solver's output")
    .option('--assume <a,-b,x=3>', 'values that must hold in this run', collect)
    .option('--top <k>', 'print the k best models, in order of cost', toCount)
    .option('--all-optimal', 'print every model of the least cost')
    .option('--distinct <a,x>', 'listed models differ in these variables', collect)
    .option('--solution <file>', 'keep the best model so far in this file')
    .option('--trace <file>', "write the bounds and the engines' times as they go, for report")
    .addOption(logProofOption())
    .addOption(clusterOption())
    .addOption(runIdOption())
    .option('--json', 'print one JSON object and nothing else')
    .option('--quiet', 'no comments and no live display')
    .allowExcessArguments()
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: SolveFlags, { args }: Command) => {
      checkFileArguments(args, program);
      process.exitCode = await runSolve(file, flags);
    });
}

function addVerify(program: Command): void {
  program
    .command('verify')
    .description("check the model and the cost in any solver's output, or a proof")
    .argument('<file>', 'the formula')
    .argument('[solution]', 'text with "o" and "v" lines; - for standard input')
    .addOption(minsatOption())
    .addOption(proofOption())
    .addOption(systemOption())
    .addOption(dotOption())
    .action(
      async (file: string, solution: string | undefined, flags: ModellingFlags & ProofFlags) => {
        const { proof, system, dot } = flags;
        if (proof !== undefined && solution === undefined) {
          process.exitCode = await (
            await import('./commands/verify-proof.js')
          ).run(file, proof, flags);
        } else if (solution !== undefined && (proof ?? system ?? dot) === undefined) {
          process.exitCode = await (
            await import('./commands/verify.js')
          ).run(file, solution, flags);
        } else {
          throw new InputError('verify takes either a solution, or --proof with its options');
        }
      },
    );
}

function addEngines(program: Command): void {
  program
    .command('engines')
    .description('list the engines, their options and their counters')
    .option('--json', 'print a JSON array')
    .addOption(new Option('--pcs', "print the tunable options in SMAC's format").conflicts('json'))
    .action(async (flags: EnginesFlags & { pcs?: boolean }) => {
      const command = flags.pcs
        ? import('./commands/engines-pcs.js')
        : import('./commands/engines.js');
      process.exitCode = (await command).run(flags);
    });
}

/** Since `solve` is the default, a mistyped command arrives as its file. */
function checkFileArguments(files: readonly string[], program: Command): void {
  const [first] = files;
  if (/^[a-z]+$/.test(first) && !existsSync(first)) {
    const commands = program
      .createHelp()
      .visibleCommands(program)
      .map((command) => command.name());
    throw unknownName('file or command', first, commands);
  }
  if (files.length > 1) {
    throw new InputError(
      `solve takes one file, but was given ${files.length}: ${files.join(', ')}`,
    );
  }
}

function describeFlags(command: Command): string {
  const help = command.createHelp();
  const flags = command.options.map((option) => [
    help.optionTerm(option),
    help.optionDescription(option),
  ]);
  const width = Math.max(...flags.map(([term]) => term.length));
  const lines = flags.map(([term, description]) => `  ${term.padEnd(width)}  ${description}\n`);
  return `Options of ${command.name()}:\n${lines.join('')}`;
}

/** This code runs from dist/, one level below the manifest. */
function packageVersion(): string {
  const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
