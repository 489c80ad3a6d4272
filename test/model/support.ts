/** Random models as plain trees, with their own evaluator, in the library's and the file's form. */
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { openInput } from '../../src/formats/input.js';
import { parseInstance } from '../../src/formats/read-instance.js';

export const NAMES = ['a', 'b', 'c', 'd', 'e'];
export type Values = Record<string, boolean>;
export type Tree = string | { operator: string; count: number; operands: Tree[] };
export type Line = { weight: 'hard' | number | bigint; tree: Tree };

const OPERATORS = ['!', '&', '|', '^', '->', '<->', 'atmost', 'atleast', 'exactly'];

export function trees(depth: number): fc.Arbitrary<Tree> {
  const name = fc.constantFrom(...NAMES);
  if (depth === 0) return name;
  const compound = fc.record({
    operator: fc.constantFrom(...OPERATORS),
    count: fc.nat(3),
    operands: fc.array(trees(depth - 1), { minLength: 2, maxLength: depth === 1 ? 4 : 3 }),
  });
  return fc.oneof(name, { arbitrary: compound, weight: 3 });
}

export const models = (
  soft: fc.Arbitrary<number | bigint> = fc.integer({ min: -4, max: 9 }),
  depth = 2,
) =>
  fc.array(
    fc.record({
      weight: fc.oneof(fc.constant('hard' as const), { arbitrary: soft, weight: 3 }),
      tree: trees(depth),
    }),
    { minLength: 1, maxLength: 7 },
  );

export function holds(tree: Tree, values: Values): boolean {
  if (typeof tree === 'string') return values[tree];
  const inner = tree.operands.map((operand) => holds(operand, values));
  const count = inner.filter(Boolean).length;
  return {
    '!': !inner[0],
    '&': count === inner.length,
    '|': count > 0,
    '^': count % 2 === 1,
    '->': inner.reduceRight((conclusion, premise) => !premise || conclusion),
    '<->': inner.reduce((a, b) => a === b),
    atmost: count <= tree.count,
    atleast: count >= tree.count,
    exactly: count === tree.count,
  }[tree.operator]!;
}

function spell(tree: Tree): string {
  if (typeof tree === 'string') return tree;
  const inner = tree.operands.map(spell);
  if (tree.operator === '!') return `!${inner[0]}`;
  if (/\w/.test(tree.operator)) return `${tree.operator}(${tree.count}, ${inner.join(', ')})`;
  return `(${inner.join(` ${tree.operator} `)})`;
}

export const toText = (lines: Line[]) =>
  lines.map(({ weight, tree }) => `${weight}: ${spell(tree)}\n`).join('');

export const assignmentsOf = (names: string[]): Values[] =>
  Array.from({ length: 2 ** names.length }, (_, bits) =>
    Object.fromEntries(names.map((name, i) => [name, ((bits >> i) & 1) === 1])),
  );

export const leastOf = (costs: (bigint | null)[]) =>
  costs.reduce(
    (best, cost) => (cost !== null && (best === null || cost < best) ? cost : best),
    null,
  );

export function costOf(lines: Line[], values: Values, minsat = false): bigint | null {
  if (lines.some(({ weight, tree }) => weight === 'hard' && !holds(tree, values))) return null;
  return lines
    .filter(({ weight, tree }) => weight !== 'hard' && holds(tree, values) === minsat)
    .reduce((cost, { weight }) => cost + BigInt(weight), 0n);
}

export const optimumOf = (lines: Line[], minsat = false) =>
  leastOf(assignmentsOf(NAMES).map((values) => costOf(lines, values, minsat)));

export async function parse(text: string | Buffer, warnings: string[] = []) {
  const input = await openInput(Readable.from([text]), { name: 'in' });
  return parseInstance(input, (message) => warnings.push(message));
}
