import fc from 'fast-check';
import { expect, test } from 'vitest';
import { restAfter, TIMING } from '../../src/cluster/pace.js';

test('rounds grow with the age of a race, up to a limit', () => {
  const roundAt = (age: number) => restAfter({ bytes: 500, age, nodeCount: 2 }, TIMING).usual;
  expect([0, 4000, 10_000, 25_000, 1e9].map(roundAt)).toEqual([40, 40, 100, 250, 250]);
});

test('no rest puts a lease at risk', () => {
  const round = fc.record({ bytes: fc.nat(), age: fc.nat(), nodeCount: fc.nat(10_000) });
  fc.assert(
    fc.property(round, fc.integer({ min: 1, max: 10_000 }), (after, leaseMilliseconds) => {
      const { least, usual, look } = restAfter(after, { ...TIMING, leaseMilliseconds });
      expect(Math.max(least, usual) + look).toBeLessThan(leaseMilliseconds / 3);
    }),
    { seed: 1 },
  );
});
