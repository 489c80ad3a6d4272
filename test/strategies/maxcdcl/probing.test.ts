import { expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { Probing } from '../../../src/strategies/maxcdcl/probing.js';

/** Visits nodes with gaps from 1 to 40, of which lookahead closes those up to 10. */
function settle(lowSuccessRate: number, highSuccessRate: number) {
  const random = new Random(1);
  const probing = new Probing({ probeRate: 0.01, lowSuccessRate, highSuccessRate }, random);
  let [attempts, successes] = [0, 0];
  for (let node = 0; node < 50_000; node++) {
    const gap = 1 + random.below(40);
    if (!probing.isWorthTrying(gap)) continue;
    probing.record(gap, gap <= 10);
    attempts++;
    if (gap <= 10) successes++;
  }
  return successes / attempts;
}

test.each([
  [0.6, 0.75],
  [0.4, 0.55],
])('probing steers the success rate to between %d and %d', (low, high) => {
  expect(settle(low, high)).toBeGreaterThan(low);
  expect(settle(low, high)).toBeLessThan(high);
});
