import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MOST_ORDERED_VALUES, OrderEncoder, suitsOrder } from '../../src/encodings/order.js';
import { plainSolver } from '../../src/kernels/cdcl/completion.js';
import { bitCountFor, valueOf } from '../../src/shared/problem/integer.js';
import { reachOf } from '../../src/shared/problem/sum.js';
import { drain, fuzz } from '../support/instances.js';

const integerAt = (firstBit: number, min: bigint, span: bigint) => ({
  min,
  max: min + span,
  bits: Array.from({ length: bitCountFor(span) }, (_, place) => firstBit + place),
});

test('allows exactly the values in range that keep the comparison, unless it is excused', () => {
  const factors = fc.constantFrom(-7n, -2n, -1n, 1n, 3n, 10n ** 14n);
  const terms = fc.tuple(factors, fc.bigInt(-3n, 3n), fc.bigInt(1n, 7n));
  const property = fc.property(
    terms,
    terms,
    fc.bigInt(1n, 4n),
    fc.bigInt(0n, 99n),
    (a, b, weight, share) => {
      // Variables 0 to 5 are bits, 6 is a Boolean term, and 7 is the excuse.
      const wholes = [a, b].map(([coefficient, min, span], i) => ({
        coefficient,
        operand: integerAt(3 * i, min, span),
      }));
      const terms = [...wholes, { coefficient: weight, operand: 12 }];
      const { least, most } = reachOf(terms);
      const bound = least + 1n + ((most - least) * share) / 100n;
      const solver = plainSolver(8);
      new OrderEncoder(solver).encode({ terms, bound }, [14]);
      for (let pattern = 0; pattern < 256; pattern++) {
        const model = Uint8Array.from({ length: 8 }, (_, i) => (pattern >> i) & 1);
        const total = wholes.reduce(
          (sum, term) => sum + term.coefficient * valueOf(term.operand, model),
          0n,
        );
        const isInRange = wholes.every(({ operand }) => valueOf(operand, model) <= operand.max);
        const holds = isInRange && (model[7] === 1 || total + weight * BigInt(model[6]) >= bound);
        const answer = drain(solver.solve(Array.from(model, (value, i) => 2 * i + 1 - value)));
        expect(answer).toBe(holds ? 'sat' : 'unsat');
      }
    },
  );
  fc.assert(property, fuzz(25));
});

test('leaves wide ranges and long sums to the bits', () => {
  const over = (...spans: number[]) => ({
    terms: spans.map((span) => ({ coefficient: 1n, operand: integerAt(0, 0n, BigInt(span)) })),
    bound: 1n,
  });
  const widest = MOST_ORDERED_VALUES - 1;
  const cases = [over(widest, widest), over(widest + 1), over(20, 20, 20), over(20, 20, 20, 20)];
  expect(cases.map(suitsOrder)).toEqual([true, false, true, false]);
});
