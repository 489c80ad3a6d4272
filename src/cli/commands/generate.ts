import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { makeFolder, unwritable } from '../../campaign/files.js';
import { GENERATORS, type InstanceGenerator } from '../../campaign/generators/generators.js';
import { formatWcnf } from '../../formats/wcnf-writer.js';
import { checkSolveOptions } from '../../portfolio/settings.js';
import { InputError } from '../../shared/base/errors.js';
import type { Formula } from '../../shared/problem/formula.js';
import { describeAllowed, withDefaults } from '../../shared/engine/options.js';
import { unknownName } from '../../shared/base/suggest.js';
import { checkCount } from '../campaign/checks.js';
import { print } from '../terminal.js';

export interface GenerateFlags {
  readonly seed: number;
  readonly count: number;
  readonly out?: string;
}

const MAX_COUNT = 100_000;

export async function run(
  kind: string | undefined,
  assignments: readonly string[],
  { seed: firstSeed, count, out }: GenerateFlags,
): Promise<number> {
  if (kind === undefined) {
    print(GENERATORS.map(describeKind).join('\n'));
    return 0;
  }
  const generator = GENERATORS.find(({ name }) => name === kind);
  if (!generator)
    throw unknownName(
      'kind',
      kind,
      GENERATORS.map(({ name }) => name),
    );
  checkCount('--count', count, MAX_COUNT);
  for (const seed of [firstSeed, firstSeed + count - 1]) checkSolveOptions({ seed });
  if (count > 1 && out === undefined) throw new InputError('--count needs a folder as --out');
  const sizes = withDefaults(generator.options, parseSizes(generator, assignments));
  const words = Object.entries(sizes).map(([name, value]) => `${name}=${value}`);

  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const origin = `maxfolio generate ${kind} ${words.join(' ')} --seed ${seed}`;
    const text = withComment(origin, generator.generate(seed, sizes));
    if (out === undefined) {
      for (const piece of text)
        if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
    } else {
      // Every size is in the name, so that a file is only ever replaced by its equal.
      const path = join(out, `${[kind, ...Object.values(sizes)].join('-')}-seed${seed}.wcnf`);
      makeFolder(out);
      await writeFile(path, text).catch((error) => Promise.reject(unwritable(path, error)));
      print(`${path}\n`);
    }
  }
  return 0;
}

function* withComment(comment: string, formula: Formula): Generator<string, void> {
  yield `c ${comment}\n`;
  yield* formatWcnf(formula);
}

function parseSizes(
  { name: kind, options }: InstanceGenerator,
  assignments: readonly string[],
): Record<string, number> {
  const sizes: Record<string, number> = {};
  for (const text of assignments) {
    const [, name, value] = /^([^=]+)=(\S+)$/.exec(text) ?? [];
    if (!name) throw new InputError(`"${text}" is not of the form size=number`);
    if (!Object.hasOwn(options, name)) {
      throw unknownName(`size of ${kind}`, name, Object.keys(options));
    }
    sizes[name] = Number(value);
  }
  return sizes;
}

function describeKind({ name: kind, summary, options }: InstanceGenerator): string {
  const sizes = Object.entries(options).map(
    ([name, option]) =>
      `  ${name}=${option.default}  ${option.help} (${describeAllowed(option)})\n`,
  );
  return `${kind}: ${summary}\n${sizes.join('')}`;
}
