/** How a run is put into words, for the live display and the closing comments. */
import type { Notation } from '../formats/notation.js';
import type { EngineReport, Progress, SolveResult, ThreadReport } from '../portfolio/api.js';

const SHOWN_COUNTERS = 3;
const LEAST_SHOWN_SHARE = 0.05;

function abbreviate(count: number): string {
  if (count >= 1e10) return `${Math.round(count / 1e9)}G`;
  if (count >= 1e7) return `${Math.round(count / 1e6)}M`;
  return count >= 1e4 ? `${Math.round(count / 1e3)}k` : String(Math.round(count));
}

function describeEngines(engines: readonly EngineReport[]): string[] {
  const nameWidth = Math.max(...engines.map(({ name }) => name.length));
  return engines.map(({ name, state, seconds, counters }) => {
    const counts = Object.entries(counters)
      .filter(([, count]) => count > 0)
      .slice(0, SHOWN_COUNTERS)
      .map(([counter, count]) => `${counter} ${abbreviate(count)}`);
    const time = `${seconds.toFixed(2).padStart(7)} s`;
    return `${name.padEnd(nameWidth)}  ${state.padEnd(8)} ${time}  ${counts.join(', ')}`.trimEnd();
  });
}

function describeThread({ engines, idleSeconds }: ThreadReport, index: number): string {
  const uses = Object.entries({ ...engines, idle: idleSeconds }).sort(([, a], [, b]) => b - a);
  const all = uses.reduce((sum, [, seconds]) => sum + seconds, 0);
  const shares = uses
    .filter(([, seconds]) => seconds > LEAST_SHOWN_SHARE * all)
    .map(([name, seconds]) => `${name} ${Math.round((100 * seconds) / all)}%`);
  return `thread ${index + 1}: ${shares.join(', ') || 'idle'}`;
}

function describeBounds({ cost, lowerBound, foundBy }: Progress, notation: Notation): string {
  const isMaximised = notation.goal === 'max';
  const bound = `${isMaximised ? 'upper' : 'lower'} bound ${notation.formatCost(lowerBound)}`;
  if (cost === null) return `${bound}, no model yet`;
  const gap = cost - lowerBound;
  const share = Math.abs(Number(gap) / Number(cost));
  const percent = gap > 0n && Number.isFinite(share) ? ` (${(100 * share).toFixed(1)}%)` : '';
  const best = `${isMaximised ? 'value' : 'cost'} ${notation.formatCost(cost)} by ${foundBy}`;
  if (notation.rankCount > 1) return `${bound}, ${best}`;
  return `${bound}, ${best}, gap ${notation.formatCost(isMaximised ? -gap : gap)}${percent}`;
}

export const describeProgress = (progress: Progress, notation: Notation): string[] => [
  `${progress.seconds.toFixed(1)} s: ${describeBounds(progress, notation)}`,
  ...describeEngines(progress.engines).map((line) => `  ${line}`),
  ...(progress.threads ?? []).map(describeThread).map((line) => `  ${line}`),
];

export function describeResult(result: SolveResult, notation: Notation): string[] {
  const { status, provedBy, seconds, engines } = result;
  const time = `${seconds.toFixed(2)} s`;
  return [
    ...describeEngines(engines),
    ...(status === 'unsatisfiable' || notation.goal === 'none'
      ? []
      : [describeBounds(result, notation)]),
    provedBy === null
      ? `stopped without a proof after ${time}`
      : `proved by ${provedBy} in ${time}`,
  ];
}
