import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Ledger } from '../../src/proof/checker/ledger.js';
import { InputError } from '../../src/shared/base/errors.js';
import { isTrue } from '../../src/shared/problem/literals.js';
import { evaluate } from '../../src/shared/problem/formula.js';
import { Random } from '../../src/shared/base/random.js';
import { bruteForce, type Clause, fuzz, instances, toFormula } from '../support/instances.js';
import { build, check } from './support.js';

const FORMULA: Clause[] = [
  [2, 1],
  [3, -1],
  [1, 1, 2],
  [1, -1, -2],
  ['h', 3],
  [4, -3],
];
const proofOf = (lines: string) => `p maxres 1\n${lines.replaceAll('; ', '\n')}\n`;

test('a proof with every kind of line', () => {
  const lines =
    'c remark; u 1 1; f 1 7; v 2; s 2 8 1; r 2 10 2; f 12 9; r 2 1 11; e 13; r 4 5 6; e 14; ' +
    'b 2; n; m 2 3; end optimal 6';
  expect(check(FORMULA, proofOf(lines))).toEqual({
    status: 'optimal',
    lowerBound: 6n,
    cost: 6n,
    steps: 12,
  });
});

test.each([
  ['r 3 1 2', '2: clause 1 has weight 2, and the step needs 3'],
  ['r h 5 6', '2: clause 6 has weight 4, and the step needs hard'],
  ['r 2 1 2; r 1 1 2', '3: clause 1 has no weight left'],
  ['r 1 1 3', '2: clauses 1 and 3 clash in 0 variables, not in one'],
  ['r 1 3 4', '2: clauses 3 and 4 clash in 2 variables, not in one'],
  ['r 1 1 7', '2: there is no clause 7'],
  ['r 0 1 2', '2: expected a weight from 1 to 2^128 - 1, found "0"'],
  ['r -1 1 2', '2: expected a weight from 1 to 2^128 - 1, found "-1"'],
  ['r 1 1', '2: expected a clause number, found the end of the line'],
  ['e 1', '2: clause 1 is not empty'],
  ['e 1.5', '2: expected a clause number, found "1.5"'],
  ['f 1 1', '2: clauses 1 and 1 are not two copies of one clause'],
  ['f 1 2', '2: clauses 1 and 2 are not two copies of one clause'],
  ['u 1 5; f 7 5', '3: clause 5 is hard, so it cannot be moved'],
  ['s 1 1 -1', '2: variable 1 would occur twice'],
  ['s 1 1 4', '2: expected a literal of a variable from 1 to 3, found "4"'],
  ['v h 1', '2: expected a weight from 1 to 2^128 - 1, found "h"'],
  ['v 5; e 7; end bound 5', '4: clause 8 is left with the negative weight -5'],
  ['v 5; e 8', '3: clause 8 has no weight left'],
  ['b 1; v 5; e 7; n', '5: clause 8 is left with the negative weight -5'],
  ['v 5; e 7; b 1; u 1 3', '5: clause 3 is already true in this case'],
  ['b 1; b -1', '3: variable 1 already has a value in this case'],
  ['b 1; e 2; end bound 3', '4: the second case of a branch is missing'],
  ['b 1; e 2; n; e 1; end bound 3', '6: the steps prove a lower bound of 2, not of 3'],
  ['b 2; r 2 1 2; n; e 7', '5: there is no clause 7'],
  ['n', '2: no branch has a case left'],
  ['b 1 2', '2: expected the end of the line, found "2"'],
  ['end optimal 0', '2: the claimed optimum is 0, but there is no model'],
  ['m 3; end optimal 0', '3: the claimed optimum is 0, but the model costs 7'],
  ['m; end bound 0', '3: the model falsifies clause 5, which is hard'],
  ['end unsatisfiable', '2: the steps prove a lower bound of 0, not of 12'],
  ['end bound 0; n', '3: expected nothing after the "end" line, found "n"'],
  ['r 2 1 2', '2: the proof is cut off: it has no "end" line'],
])('refuses %s', (lines, message) => {
  expect(() => check(FORMULA, proofOf(lines))).toThrow(new InputError(`proof:${message}`));
});

test('a debt paid in one case is still owed in the other', () => {
  const lines = 'v 1; e 7; b 1; f 2 8; n; end bound 1';
  expect(() => check(FORMULA, proofOf(lines))).toThrow('7: clause 8 is left with the negative');
});

test.each([
  ['', 'found no text'],
  ['p maxres 2\n', 'expected version 1, found "2"'],
  ['p wcnf 1 1\n', 'expected the header "p maxres 1", found "wcnf"'],
])('refuses the header %j', (text, message) => {
  expect(() => check(FORMULA, text)).toThrow(message);
});

test.each([
  ['s 1 1 2', 'res', 'res-s'],
  ['b 1; n', 'res', 'res-s'],
  ['v 1; f 7 8', 'res-s', 'res-sv'],
] as const)('%s is beyond %s', (lines, weak, strong) => {
  const text = proofOf(`${lines}; end bound 0`);
  expect(() => check(FORMULA, text, weak)).toThrow(`not allowed in ${weak}; it needs ${strong}`);
  expect(check(FORMULA, text, strong).status).toBe('bound');
});

test('whatever steps the ledger accepts, they keep the cost of every assignment', () => {
  const property = fc.property(instances({ maxVars: 4 }), fc.nat(), (clauses, seed) => {
    const formula = toFormula(clauses, 4);
    const ledger = new Ledger(formula);
    const random = new Random(seed);
    const id = () => random.below(ledger.clauses.length);
    const lit = () => random.below(8);
    const weight = () => BigInt(1 + random.below(2));
    const moves = [
      () => ledger.resolve(random.chance(0.1) ? 'hard' : weight(), id(), id(), [lit(), lit()]),
      () => ledger.split(weight(), id(), lit()),
      () => ledger.fold(id(), id()),
      () => ledger.unfold(weight(), id()),
      () => ledger.borrow(weight(), [lit()].slice(random.below(2))),
      () => ledger.collect(id()),
      () => random.chance(0.1) && ledger.branch(lit()),
    ];
    for (let move = 0; move < 100; move++) {
      const before = [...ledger.weights];
      try {
        moves[random.below(moves.length)]();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // A refused step ends a check, so it need not leave the weights as they were.
        ledger.weights.splice(0, before.length, ...before);
      }
    }
    for (let bits = 0; bits < 16; bits++) {
      const model = Uint8Array.from([0, 1, 2, 3], (v) => (bits >> v) & 1);
      const { cost, brokenHard } = evaluate(formula, model);
      const fits = ledger.holds.every((holds, it) => holds === 0 || isTrue(model, it));
      if (brokenHard !== undefined || !fits) continue;
      const falsified = ledger.weights.filter(
        (_, i) => !ledger.clauses[i].some((it) => isTrue(model, it)),
      );
      expect(falsified.reduce<bigint>((sum, it) => sum + BigInt(it), ledger.bound)).toBe(cost);
    }
  });
  fc.assert(property, fuzz(100));
});

function tamper(random: Random, clauses: Clause[], text: string): [Clause[], string] {
  const lines = text.split('\n').map((line) => line.split(' '));
  const changed = structuredClone(clauses);
  const line = lines[random.below(lines.length)];
  const clause = changed[random.below(changed.length)];
  const nudge = (word: string) => String(random.chance(0.3) ? -word : +word + random.below(3) - 1);
  const at = random.below(line.length);
  const kinds = [
    () => (line[at] = nudge(line[at])),
    () => lines.splice(random.below(lines.length), 1),
    () => lines.splice(random.below(lines.length), 0, line),
    () => (lines.length = random.below(lines.length)),
    () => (clause[0] = random.below(3)),
    () => (clause[1] = -clause[1]),
  ];
  kinds[random.below(kinds.length)]();
  return [changed, lines.map((words) => words.join(' ')).join('\n')];
}

test('a tampered proof or instance is refused, or still proves the truth', () => {
  const outcomes = { refused: 0, accepted: 0 };
  const methods = fc.constantFrom('branch', 'split', 'saturation' as const);
  const property = fc.property(
    instances({ maxVars: 5 }),
    methods,
    fc.nat(),
    (original, method, seed) => {
      const random = new Random(seed);
      const { text } = build(original, method);
      for (let round = 0; round < 15; round++) {
        const [clauses, forged] = tamper(random, original, text);
        let verdict;
        try {
          verdict = check(clauses, forged);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          outcomes.refused++;
          continue;
        }
        outcomes.accepted++;
        expect(verdict.cost).toBe(bruteForce(clauses));
      }
    },
  );
  fc.assert(property, fuzz(60));
  expect(Math.min(outcomes.refused, outcomes.accepted)).toBeGreaterThan(50);
});

test('the checker imports nothing from the builders of proofs', () => {
  const folder = join(import.meta.dirname, '../../src/proof/checker');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.ts'),
  );
  const imported = files.flatMap((name) => {
    const paths = readFileSync(join(folder, name), 'utf8').match(/(?<=from ')\.[^']+/g) ?? [];
    return paths.map((path) => join('proof/checker', name, '..', path));
  });
  expect(imported.length).toBeGreaterThan(10);
  expect(imported.filter((path) => !/^(proof\/checker|shared|formats)\//.test(path))).toEqual([]);
});
