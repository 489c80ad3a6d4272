import { createWriteStream, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { describeFailure } from '../../formats/byte-source.js';
import { Draft } from '../../formats/draft.js';
import { parseFormula } from '../../formats/read-formula.js';
import { formatWcnf } from '../../formats/wcnf-writer.js';
import { located, locating } from '../../formats/words.js';
import { convertInstance, type Target } from '../../model/conversion.js';
import { toDualRail } from '../../proof/dual-rail.js';
import { InputError } from '../../shared/base/errors.js';
import { openFile } from '../inputs.js';
import { loadInstance, type ModellingFlags } from '../load-instance.js';
import { isSameFile } from '../solution-file.js';
import { warn } from '../terminal.js';

export interface ConvertFlags extends ModellingFlags {
  readonly format: Target;
  readonly dualRail?: boolean;
}

export async function run(file: string, target: string, flags: ConvertFlags): Promise<number> {
  const text = await convert(file, flags);
  try {
    if (target === '-') await pipeline(text, process.stdout, { end: false });
    else await save(text, target, file);
  } catch (error) {
    throw new InputError(`${target}: cannot write there: ${describeFailure(error)}`);
  }
  return 0;
}

async function convert(file: string, flags: ConvertFlags): Promise<Iterable<string>> {
  const { format } = flags;
  const isWcnf = format === 'new' || format === 'old';
  if (flags.dualRail && !isWcnf) throw new InputError('--dual-rail writes WCNF only');
  const input = await openFile(file);
  if (isWcnf && flags.dualRail) {
    const formula = await parseFormula(input, warn);
    const comment = `dual rail: the optimum is ${formula.varCount} if the CNF has a model`;
    const rails = locating(
      () => input.name,
      () => toDualRail(formula),
    );
    return formatWcnf(rails, format, [comment]);
  }
  if (isWcnf && input.format === 'wcnf' && !flags.minsat) {
    return formatWcnf(await parseFormula(input, warn), format);
  }
  const instance = await loadInstance(input, flags, warn);
  try {
    return await convertInstance(instance, format, flags.clausalForm ?? 'tseitin', warn);
  } catch (error) {
    throw located(input.name, error);
  }
}

/** A file is renamed into place, so that a failure leaves what was there. */
async function save(text: Iterable<string>, path: string, source: string): Promise<void> {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return pipeline(text, createWriteStream(path));
  if (existing && isSameFile(source, existing)) throw new Error('it is the input');
  const draft = new Draft(path);
  try {
    await pipeline(text, createWriteStream(draft.path));
    draft.commit();
  } finally {
    draft.discard();
  }
}
