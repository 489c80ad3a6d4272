import { expect, test } from 'vitest';
import { LiveDisplay } from '../../src/cli/live-display.js';
import type { Progress } from '../../src/portfolio/api.js';

const progressAt = (seconds: number): Progress => ({
  cost: 8n,
  lowerBound: 6n,
  model: null,
  foundBy: 'walk',
  seconds,
  engines: [{ name: 'walk', state: 'running', seconds, threads: 1, counters: { flips: 25_000 } }],
});

function displayOf(columns: number) {
  const writes: string[] = [];
  const write = (text: string | Uint8Array) => writes.push(String(text)) > 0;
  return { writes, display: new LiveDisplay({ columns, rows: 24, write }) };
}

test('shows the bounds, the gap and the engines, and erases just what it drew', () => {
  const { writes, display } = displayOf(80);
  display.update(progressAt(1));
  display.update(progressAt(1.01));
  display.clear();
  display.clear();
  expect(writes).toEqual([
    '1.0 s: lower bound 6, cost 8 by walk, gap 2 (25.0%)\n  walk  running     1.00 s  flips 25k\n',
    '\r\x1b[2A\x1b[J',
  ]);
});

test('keeps its lines from wrapping', () => {
  const { writes, display } = displayOf(7);
  display.update(progressAt(1));
  expect(writes).toEqual(['1.0 s:\n  walk\n']);
});
