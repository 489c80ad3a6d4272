/** Random models with integers and ranks: as text, as calls of the library, and by brute force. */
import { Readable } from 'node:stream';
import fc from 'fast-check';
import * as m from '../../src/index.js';

export const BOOLEANS = ['a', 'b c'];
export const INTEGERS = ['x', 'y', '-z'];
export type Point = Record<string, number>;

/** One part of a model, in all three forms. Formulas have the value 0 or 1. */
interface Part<Built> {
  text: string;
  built: Built;
  at(point: Point): number;
}
export type Line =
  | { kind: 'hard' | 'soft'; weight: number; rank: number; part: Part<m.Expression> }
  | { kind: 'minimize'; rank: number; part: Part<m.Quantity> };
export interface Program {
  ranges: number[][];
  lines: Line[];
}

const named = (name: string): Part<string> => ({
  text: name.length > 1 ? JSON.stringify(name) : name,
  built: name,
  at: (point) => point[name],
});
const booleans = fc.constantFrom(...BOOLEANS).map(named);
const integers = fc.constantFrom(...INTEGERS).map(named);
/** Halves are exact in doubles, and still take decimal places. */
const numbers = fc.oneof(fc.integer({ min: -3, max: 4 }), fc.constantFrom(1, 1, -1, 0.5, -1.5));

const COMPARE = {
  '<': (a: number, b: number) => a < b,
  '<=': (a: number, b: number) => a <= b,
  '=': (a: number, b: number) => a === b,
  '!=': (a: number, b: number) => a !== b,
  '>=': (a: number, b: number) => a >= b,
  '>': (a: number, b: number) => a > b,
};

function sums(depth: number, maxLength = 3): fc.Arbitrary<Part<m.Quantity>> {
  const operands = fc.oneof(integers, integers, depth > 0 ? formulas(depth - 1) : booleans);
  const terms = fc.array(fc.tuple(numbers, operands), { maxLength });
  return fc.tuple(numbers, terms).map(([constant, terms]) => ({
    text:
      constant +
      terms.map(([c, { text }]) => (c < 0 ? ` - ${text}*${-c}` : ` + ${c}*${text}`)).join(''),
    built: m.sum(
      constant,
      terms.map(([c, { built }]) => m.times(c, built)),
    ),
    at: (point) => terms.reduce((total, [c, part]) => total + c * part.at(point), constant),
  }));
}

function formulas(depth: number): fc.Arbitrary<Part<m.Expression>> {
  const comparators = fc.constantFrom(...(Object.keys(COMPARE) as (keyof typeof COMPARE)[]));
  const comparisons = fc.tuple(sums(depth), comparators, sums(0, 1)).map(([a, word, b]) => ({
    text: `(${a.text} ${word} ${b.text})`,
    built: m.compare(a.built, word, b.built),
    at: (point: Point) => Number(COMPARE[word](a.at(point), b.at(point))),
  }));
  const apart = fc
    .array(fc.oneof(integers, sums(0, 2)), { minLength: 1, maxLength: 3 })
    .map((all) => ({
      text: `alldifferent(${all.map(({ text }) => text).join(', ')})`,
      built: m.allDifferent(all.map(({ built }) => built)),
      at: (point: Point) => Number(new Set(all.map((part) => part.at(point))).size === all.length),
    }));
  const atoms = fc.oneof(booleans, comparisons, comparisons, apart);
  if (depth === 0) return atoms;
  const inner = formulas(depth - 1);
  const joined = fc.tuple(inner, fc.boolean(), inner).map(([a, isXor, b]) => ({
    text: isXor ? `(${a.text} ^ ${b.text})` : `(!${a.text} | ${b.text})`,
    built: isXor ? m.xor(a.built, b.built) : m.implies(a.built, b.built),
    at: (point: Point) => (isXor ? a.at(point) ^ b.at(point) : (1 - a.at(point)) | b.at(point)),
  }));
  return fc.oneof(atoms, joined);
}

export function programs(ranks = [0, 0, 2, -1]): fc.Arbitrary<Program> {
  const rank = fc.constantFrom(...ranks);
  const kind = fc.constantFrom('hard' as const, 'soft' as const, 'soft' as const);
  const line = fc.oneof(
    { arbitrary: fc.record({ kind, weight: numbers, rank, part: formulas(1) }), weight: 3 },
    fc.record({ kind: fc.constant('minimize' as const), rank, part: sums(1) }),
  );
  const range = fc.tuple(fc.integer({ min: -3, max: 2 }), fc.constantFrom(0, 1, 2, 3, 4, 5));
  return fc.record({
    ranges: fc.array(
      range.map(([min, span]) => [min, min + span]),
      { minLength: 3, maxLength: 3 },
    ),
    lines: fc.array(line, { minLength: 2, maxLength: 7 }),
  });
}

export function toText({ ranges, lines }: Program): string {
  const head = (line: Line) =>
    line.kind === 'hard'
      ? 'hard'
      : `${line.kind === 'soft' ? line.weight : 'minimize'}@${line.rank}`;
  return [
    ...INTEGERS.map((name, i) => `int ${named(name).text} in ${ranges[i].join('..')}`),
    'hard: a | !a | "b c"',
    ...lines.map((line) => `${head(line)}: ${line.part.text}`),
  ].join('\n');
}

export const read = (text: string) => m.readModel(Readable.from(text));

export function add(model: m.Model, line: Line, label: string): void {
  if (line.kind === 'minimize') model.minimize(line.part.built, { rank: line.rank });
  else if (line.kind === 'hard') model.hard(line.part.built, label);
  else model.soft(line.weight, line.part.built, { rank: line.rank, label });
}

/** The label of each line is its index. */
export function build({ ranges, lines }: Program): m.Model {
  const model = new m.Model();
  INTEGERS.forEach((name, i) => model.int(name, ranges[i][0], ranges[i][1]));
  model.hard(m.or('a', m.not('a'), 'b c'));
  lines.forEach((line, index) => add(model, line, String(index)));
  return model;
}

export function pointsOf({ ranges }: Program): Point[] {
  const domains = [...BOOLEANS.map(() => [0, 1]), ...ranges];
  return [...BOOLEANS, ...INTEGERS].reduce<Point[]>(
    (points, name, i) => {
      const [min, max] = domains[i];
      const values = Array.from({ length: max - min + 1 }, (_, step) => min + step);
      return points.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
    },
    [{}],
  );
}

/** By rank, the highest first; null if the point breaks a hard constraint. */
export function costsAt({ lines }: Program, point: Point): number[] | null {
  if (lines.some(({ kind, part }) => kind === 'hard' && !part.at(point))) return null;
  const wishes = lines.filter(({ kind }) => kind !== 'hard');
  const ranks = [...new Set(wishes.map(({ rank }) => rank))].sort((a, b) => b - a);
  const costOf = (line: Line) =>
    line.kind === 'minimize' ? line.part.at(point) : line.weight * (1 - line.part.at(point));
  return (ranks.length > 0 ? ranks : [0]).map((rank) =>
    wishes.filter((line) => line.rank === rank).reduce((total, line) => total + costOf(line), 0),
  );
}

/** The models among `points`, the best first. */
export const modelsOf = (program: Program, points = pointsOf(program)) =>
  points
    .map((point) => ({ point, costs: costsAt(program, point)! }))
    .filter(({ costs }) => costs !== null)
    .sort((a, b) => a.costs.map((cost, i) => cost - b.costs[i]).find(Boolean) ?? 0);

export const pointOf = ({ values, integers }: m.ModelAnswer): Point =>
  Object.fromEntries(
    Object.entries({ ...values, ...integers }).map(([name, value]) => [name, Number(value)]),
  );

export const settingsOf = (point: Point) =>
  Object.fromEntries(
    Object.entries(point).map(([name, value]) => [
      name,
      BOOLEANS.includes(name) ? value > 0 : value,
    ]),
  );
