import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readFormula } from '../../src/formats/read-formula.js';
import { WcnfParser } from '../../src/formats/wcnf-parser.js';
import { formatWcnf } from '../../src/formats/wcnf-writer.js';
import { InputError } from '../../src/shared/base/errors.js';
import { bruteForce, fuzz, instances, toFormula } from '../support/instances.js';
import { clausesOf, inChunks, inputPath, read } from './support.js';

function parse(text: string, chunkSize: number, warnings: string[] = []) {
  const parser = new WcnfParser('input', (message) => warnings.push(message));
  for (const chunk of inChunks(text, chunkSize)) parser.write(chunk);
  return parser.end();
}

describe('the files of expected.tsv', () => {
  const rows = readFileSync(inputPath('expected.tsv'), 'utf8').trim().split(/\r?\n/).slice(1);

  test.each(rows.map((row) => row.split('\t')))('%s: %s (%s)', async (file, expected) => {
    const field = (name: string) => new RegExp(`${name}=(\\d+)`).exec(expected)?.[1];
    const warnings: string[] = [];
    const reading = readFormula(inputPath(file), { onWarning: (text) => warnings.push(text) });
    if (expected.startsWith('error')) {
      await expect(reading).rejects.toThrow(InputError);
      return expect(reading).rejects.toThrow(`${file}:${field('line') ?? ''}`);
    }
    const formula = await reading;
    expect(String(bruteForce(clausesOf(formula)))).toBe(field('cost') ?? 'null');
    if (field('vars')) expect(formula.varCount).toBe(Number(field('vars')));
    expect(warnings.length > 0).toBe(expected.includes('warning'));
  });
});

describe('the parser', () => {
  test('reads back what the writer wrote, wherever the chunks are cut', () => {
    const styles = fc.constantFrom('new', 'old');
    const lineEnds = fc.constantFrom('\n', '\r\n', '\r', ' c note\nc 1 0\n');
    const sizes = fc.integer({ min: 1, max: 40 });
    fc.assert(
      fc.property(instances(), styles, lineEnds, sizes, (clauses, style, lineEnd, size) => {
        const formula = toFormula(clauses);
        const text = [...formatWcnf(formula, style)].join('').replaceAll('\n', lineEnd);
        expect(clausesOf(parse(text, size))).toEqual(clausesOf(formula));
      }),
      fuzz(60),
    );
  });

  test.each([0n, 2n ** 31n, 2n ** 32n, 10n ** 15n - 1n, 2n ** 53n + 1n, 2n ** 63n - 1n])(
    'keeps the weight %s exact, and tells it from a top that is one more',
    (weight) => {
      const text = `p wcnf 1 2 ${weight + 1n}\n${weight} 1 0\n${weight + 1n} -1 0\n`;
      expect(clausesOf(parse(text, 7))).toEqual([
        [weight, 1],
        ['h', -1],
      ]);
    },
  );

  const heaviest = `${2n ** 63n - 1n} 1 0\n`;

  test.each([
    ['1 1 0\r\n\r\n2 x 0\r\n', /^input:3: expected a literal.*"x"/],
    ['1 1 0\r2 -0 0\r', /^input:2: expected a literal/],
    ['1 1 c2 0\n', /^input:1: expected a literal/],
    ['1\u00a01 0\n', /"1<U\+00A0>1"/],
    ['% a comment\n1 1 0\n', /^input:1: "a" follows the "%"/],
    ['1 2 0\n-1 2 0\n', /^input:2: .*need a "p cnf" line/],
    ['p cnf 2 3\n1 0\n2 0\n', /^input:3: the file ends after 2 of the 3 clauses/],
    ['h 1 0\n3 1\n\n', /^input:2: the file ends inside a clause/],
    ['p cnf 1 1\np cnf 1 1\n', /^input:2: a second "p" line/],
    ['1 1 0\np wcnf 1 1\n', /^input:2: .*must precede/],
    ['p edge 3 3\n', /^input:1: expected "p wcnf/],
    ['p cnf 1 1 1 0\n', /^input:1: expected "p wcnf/],
    ['p cnf 268435457 1\n', /past the limit of 268435456/],
    ['p cnf 1 536870913\n', /past the limit of 536870912/],
    ['1 -99999999999999999999 0\n', /past the limit of 268435456/],
    ['1e999999999 1 0\n', /exponent/],
    [`${heaviest}${heaviest}0 1 0\n1 1 0\n1 1 0\n`, /^input:4: the sum of the soft weights/],
    ['7'.repeat(1500), /longer than 1000 bytes/],
  ])('refuses bad text, case %#', (text, message) => {
    for (const size of [1, Infinity]) expect(() => parse(text, size)).toThrow(message);
  });

  test('skips a comment that is longer than any word', () => {
    const text = `c${'-'.repeat(5000)} 1 0\n2 1 0\n`;
    expect(clausesOf(parse(text, 300))).toEqual([[2n, 1]]);
  });

  test('warns of a line without its 0 when no header can vouch for the count', () => {
    const warnings: string[] = [];
    parse('1 1 0\n2 1\n3 2 0\n', Infinity, warnings);
    expect(warnings).toEqual([expect.stringMatching(/^input:2: no 0 ends this line/)]);
  });

  test('keeps a formula of several blocks intact, in shared memory', () => {
    const count = 140_000;
    const text = Array.from({ length: count }, (_, at) => `${at} ${at + 1} -1 0\n`).join('');
    const { starts, lits, weights } = parse(text, 1 << 16);
    expect(weights.length).toBe(count);
    expect(weights.every((weight, at) => weight === BigInt(at))).toBe(true);
    expect(lits.every((lit, at) => lit === (at % 2 ? 1 : at))).toBe(true);
    for (const { buffer } of [starts, lits, weights]) {
      expect(buffer).toBeInstanceOf(SharedArrayBuffer);
    }
  });
});

describe('readFormula', () => {
  test('takes a file: URL', async () => {
    expect((await readFormula(pathToFileURL(inputPath('plain.cnf')))).clauseCount).toBe(5);
  });

  test('says why a source cannot be read', async () => {
    await expect(readFormula('absent.wcnf')).rejects.toThrow(/^absent.wcnf: .*no such file/);
    await expect(readFormula(inputPath(''))).rejects.toThrow(/directory/);
    await expect(readFormula(Buffer.from('1 1 0') as never)).rejects.toThrow(/takes a path/);
  });

  test('rejects on abort even if the stream is silent', async () => {
    const controller = new AbortController();
    const reading = readFormula(new PassThrough(), { signal: controller.signal });
    controller.abort(new Error('enough'));
    await expect(reading).rejects.toThrow('enough');
  });

  test('lets the event loop turn while it reads from memory', async () => {
    async function* endless() {
      for (;;) yield 'c nothing yet\n'.repeat(100);
    }
    const reading = readFormula(endless(), { signal: AbortSignal.timeout(1) });
    await expect(reading).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  test('closes the stream after an error', async () => {
    const stream = new PassThrough();
    stream.write('oops\n'.repeat(100));
    await expect(readFormula(stream)).rejects.toThrow('input:1');
    expect(stream.destroyed).toBe(true);
  });

  test('uses the given name in messages', () =>
    expect(read('?', 1, { name: 'upload' })).rejects.toThrow(/^upload:1:/));
});
