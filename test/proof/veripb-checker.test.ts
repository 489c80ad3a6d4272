import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkProof } from '../../src/proof/checker/check.js';
import * as planes from '../../src/proof/checker/veripb/constraint.js';
import * as integers from '../../src/proof/checker/veripb/integers.js';
import { Rules } from '../../src/proof/checker/veripb/rules.js';
import { InputError } from '../../src/shared/base/errors.js';
import { Random } from '../../src/shared/base/random.js';
import { coreGuided } from '../../src/strategies/core-guided/engine.js';
import { bruteForce, type Clause, fuzz, instances } from '../support/instances.js';
import { randomClauses, toFormula } from '../support/instances.js';
import { checkVeriPb, logSearch } from './support.js';

const HEADER = 'pseudo-Boolean proof version 1.2\n';
/** Its blocking variables are x3 and x4, and its optimum is 2. */
const EITHER: Clause[] = [
  ['h', 1, 2],
  [2, -1],
  [3, -2],
];
const proofOf = (lines: string) => `${HEADER}f 3\n${lines.replaceAll(', ', '\n')}\n`;
const OPTIMAL = proofOf('* a comment, o x1 ~x2, rup >= 1 ;, c 5');

/** Undefined if the checker refuses, which it may do only with an `InputError`. */
function attempt<Result>(action: () => Result) {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

test('checkProof tells the formats apart by their headers', async () => {
  const check = (text: string, options = {}) =>
    checkProof(toFormula(EITHER), Readable.from([...text]), options);
  expect(await check(OPTIMAL)).toEqual({ status: 'optimal', lowerBound: 2n, cost: 2n, steps: 2 });
  expect(await check('p maxres 1\nend bound 0\n')).toMatchObject({ status: 'bound' });
  await expect(check(OPTIMAL, { system: 'res' })).rejects.toThrow('the header "p maxres 1"');
  await expect(check(OPTIMAL.replace('1.2', '2.0'))).rejects.toThrow(
    'input:1: expected the header "pseudo-Boolean proof version 1.2", found "2.0"',
  );
});

test('a bound is a constraint that implies one on the objective', () => {
  const text = proofOf('o ~x1 x2, pol 1 2 + 3 + 2 *, i 5 2 x3 3 x4 >= 2 ;');
  expect(checkVeriPb(EITHER, text)).toMatchObject({ status: 'bound', lowerBound: 2n, cost: 3n });
});

test.each([
  ['rup 1 x1 >= 1 ;', '3: the constraint does not follow by unit propagation'],
  ['del id 1, rup 1 x3 1 x4 >= 1 ;', '4: the constraint does not follow by unit propagation'],
  ['rup 1 x5 >= 1 ;', '3: expected a literal of x1 to x4, or of y1 to y268435456, found "x5"'],
  ['rup 1 x1 1 x2 >= 1', '3: expected ";", found the end of the line'],
  ['rup x1 >= 1 ;', '3: expected a coefficient or ">=", found a literal'],
  ['a 1 x1 >= 1 ;', '3: expected a line that starts with rup, pol, red, del, o, c or i, found "a"'],
  ['pol 4', '3: constraint 4 does not exist'],
  ['del id 2, pol 2', '4: constraint 2 has been deleted'],
  ['pol 1 2', '3: the line leaves more than one constraint'],
  ['pol 1 +', '3: the line lacks a constraint to work on'],
  ['pol 1 -1 *', '3: a factor or divisor must be positive, not -1'],
  ['pol 1 0 d', '3: a factor or divisor must be positive, not 0'],
  ['red 1 x3 >= 1 ; x3 1', '3: the witness may raise the cost'],
  ['red 1 ~x3 >= 1 ; x3 0', '3: the witness may break constraint 2'],
  ['red 1 y1 1 x1 >= 2 ; y1 1', '3: the witness does not satisfy the constraint'],
  ['red 1 y1 >= 1 ; y1 1, pol 4, red 1 ~y1 >= 1 ; y1 0', '5: the witness may break several'],
  ['red 1 y1 >= 1 ; y1 1, del id 4, red 1 ~y1 >= 1 ; y1 0', '5: constraint 4 has been deleted'],
  ['red 1 y1 >= 1 ; y1 1 x1 0', '3: expected the end of the line, found a literal'],
  ['o ~x1 ~x2', '3: the model falsifies clause 1, which is hard'],
  ['o x1, o x2', '4: the model costs 3, which is no better than 2'],
  ['o x1, c 1', '4: constraint 1 is not a contradiction'],
  ['i 1 2 x3 3 x4 >= 2 ;', '3: constraint 1 does not imply the claim'],
  ['i 1 1 x1 1 x2 >= 1 ;', '3: the claim is not a lower bound on the objective'],
  ['o x1, rup >= 1 ;', '4: the proof is cut off'],
  ['o x1, rup >= 1 ;, c 5, o x1', '6: expected nothing after the conclusion'],
])('%s is refused', (lines, message) => {
  expect(() => checkVeriPb(EITHER, proofOf(lines))).toThrow(`proof:${message}`);
});

test('integers are exact on both sides of 2^53', () => {
  const near = (center: bigint) => fc.bigInt(center - 3n, center + 3n);
  const values = fc.oneof(...[0n, 2n ** 26n, 94906266n, 2n ** 52n, 2n ** 53n, 2n ** 64n].map(near));
  const signed = fc.tuple(values, fc.constantFrom(1n, -1n)).map(([value, sign]) => value * sign);
  const { toInt, plus, minus, times, divideUp } = integers;
  const property = fc.property(signed, signed, (a, b) => {
    const results = [plus, minus, times].map((operation) => BigInt(operation(toInt(a), toInt(b))));
    expect(results).toEqual([a + b, a - b, a * b]);
    if (b <= 0n) return;
    const excess = BigInt(divideUp(toInt(a), toInt(b))) * b - a;
    expect(excess >= 0n && excess < b).toBe(true);
  });
  fc.assert(property, fuzz(500));
});

test('no steps that the rules accept shut out every optimal model', () => {
  const accepted = { rup: 0, red: 0, pol: 0, o: 0, del: 0 };
  const property = fc.property(fc.noBias(fc.nat()), (seed) => {
    const random = new Random(seed);
    const scale = random.chance(0.3) ? 2n ** 53n + 1n : 1n;
    const amount = (most: number) => integers.toInt(scale * BigInt(1 + random.below(most)));
    const softs = [1, 1, 2].flatMap((k) => randomClauses(random, 3, 1, k, () => amount(3)));
    const clauses = [...randomClauses(random, 3, 2, 2, () => 'h'), ...softs];
    const optimum = bruteForce(clauses)!;
    const rules = new Rules(toFormula(clauses, 3));
    const { database } = rules;
    rules.loadFormula();

    // Three variables of the formula, three that block, and two of the proof's own.
    const lits = Array.from({ length: 16 }, (_, name) => rules.literalOf(name));
    const holds = (bits: number, lit: number) => ((bits >> (lit >> 1)) & 1) !== (lit & 1);
    const weigh = (bits: number, { lits, coefs }: Omit<planes.Constraint, 'degree'>) =>
      lits.reduce((sum, lit, i) => (holds(bits, lit) ? sum + BigInt(coefs[i]) : sum), 0n);
    const objective = { lits: [6, 8, 10].map((name) => lits[name]), coefs: softs.map(([w]) => w) };
    let optimal = [...Array(256).keys()].filter((it) => weigh(it, objective as never) <= optimum);

    const sum = new planes.Sum();
    const someId = () => 1 + random.below(database.lastId);
    function someConstraint() {
      const isClause = random.chance(0.5);
      for (let left = 1 + random.below(3); left > 0; left--) {
        sum.addTerm(isClause ? 1 : amount(3), lits[random.below(16)]);
      }
      sum.addDegree(isClause ? 1 : amount(3));
      return sum.take();
    }
    const steps = {
      rup: () => rules.addByPropagation(someConstraint()),
      red(constraint = someConstraint()) {
        rules.addByRedundance(constraint, constraint.lits[0] ?? 0);
      },
      pol() {
        const [left, right] = [database.get(someId()), database.get(someId())];
        sum.add(planes.multiplied(left, 1 + random.below(2)));
        sum.add(right);
        const total = sum.take();
        database.add(
          random.chance(0.5) ? planes.saturated(total) : planes.divided(total, amount(3)),
        );
      },
      o() {
        const model = Uint8Array.from({ length: 3 }, () => random.below(2));
        const fixed = [...model].map((value, v): Clause => ['h', value ? v + 1 : -v - 1]);
        if (bruteForce([...clauses, ...fixed]) === optimum) throw new InputError('not this one');
        rules.addModel(model);
      },
      del: () => database.delete(someId()),
    };
    const names = ['rup', 'rup', 'rup', 'red', 'red', 'red', 'red', 'pol', 'o', 'del'] as const;
    for (let step = 0, seen = 0; step < 30; step++) {
      for (; seen < database.lastId; seen++) {
        const constraint = database.get(seen + 1);
        optimal = optimal.filter((bits) => weigh(bits, constraint) >= constraint.degree);
      }
      if (optimal.length === 0) return false;
      const name = names[random.below(names.length)];
      attempt(() => (steps[name](), accepted[name]++));
    }
  });
  fc.assert(property, fuzz(300));
  expect(Math.min(...Object.values(accepted))).toBeGreaterThan(100);
});

test('a changed proof or instance does not pass for a false claim', async () => {
  const seen = { refused: 0, passed: 0, movedOptimum: 0 };
  const property = fc.asyncProperty(instances({ maxVars: 7 }), fc.nat(), async (given, seed) => {
    const random = new Random(seed);
    const pick = <Item>(items: Item[]) => items[random.below(items.length)];
    const proof = (await logSearch(coreGuided, given, { slices: pick([2, Infinity]) })).text;
    const words = proof.split(/\s/);
    for (let round = 0; round < 20; round++) {
      const clauses = structuredClone(given);
      const lines = proof.split('\n').map((line) => line.split(' '));
      const [clause, line] = [pick(clauses), pick(lines.slice(2))];
      const [literal, word] = [1 + random.below(clause.length - 1), random.below(line.length)];
      pick<() => unknown>([
        () => (clause[literal] = -clause[literal]),
        () => clause.push(-clause[literal]),
        () => (clause[0] = clause[0] === 'h' ? 1 : BigInt(clause[0]) / 2n),
        () => (line[word] = pick(words)),
        () => (line[word] = line[word].replace(/\d+/, (n) => `${BigInt(n) + pick([1n, -1n])}`)),
        () => (line[word] = line[word].replace(/^~?(?=[xy])/, (sign) => (sign ? '' : '~'))),
        () => line.splice(word, pick([1, 2, Infinity])),
      ])();
      const optimum = bruteForce(clauses);
      if (optimum !== bruteForce(given)) seen.movedOptimum++;
      const text = lines.map((it) => it.join(' ')).join('\n');
      const verdict = attempt(() => checkVeriPb(clauses, text));
      seen[verdict ? 'passed' : 'refused']++;
      if (!verdict) continue;
      if (optimum === null) expect(verdict.cost).toBeNull();
      else expect(verdict.lowerBound <= optimum && optimum <= (verdict.cost ?? optimum)).toBe(true);
    }
  });
  await fc.assert(property, fuzz(40));
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});
