/** The flags and commands for inputs that are not plain WCNF. */
import { type Command, Option } from 'commander';
import { CLAUSAL_FORMS } from '../encodings/clausal-form-names.js';
import type { ConvertFlags } from './commands/convert.js';
import type { TableauFlags } from './commands/tableau.js';

export const INPUT_HELP = 'WCNF, CNF, OPB, WBO or a model, even compressed; - for standard input';

export const minsatOption = (): Option =>
  new Option('--minsat', 'the cost is the weight of the soft constraints that hold');

export const clausalFormOption = (): Option =>
  new Option('--clausal-form <name>', 'for formulas; the first is the default').choices(
    CLAUSAL_FORMS,
  );

export function addConvert(program: Command): void {
  program
    .command('convert')
    .description('write any input as WCNF, OPB or a model in text')
    .argument('<in>', INPUT_HELP)
    .argument('<out>', 'the file to write; - for standard output')
    .addOption(
      new Option('--format <name>', 'WCNF with "h" or with a "p" line, OPB, or text')
        .choices(['new', 'old', 'opb', 'text'])
        .default('new'),
    )
    .addOption(minsatOption())
    .addOption(clausalFormOption())
    .addOption(
      new Option('--dual-rail', 'write the dual-rail encoding of a CNF').conflicts('minsat'),
    )
    .action(async (file: string, target: string, flags: ConvertFlags) => {
      process.exitCode = await (await import('./commands/convert.js')).run(file, target, flags);
    });
}

export function addTableau(program: Command): void {
  program
    .command('tableau')
    .description('print the completed tableau of a small input')
    .argument('<file>', INPUT_HELP)
    .option('--bounding', 'leave out what cannot beat an earlier branch')
    .option('--lemmas', 'make the branches exclude each other')
    .addOption(minsatOption())
    .action(async (file: string, flags: TableauFlags) => {
      process.exitCode = await (await import('./commands/tableau.js')).run(file, flags);
    });
}
