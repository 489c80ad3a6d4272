/** The time and the counters of one solve, summed over all its searches. */
import { sum } from '../shared/base/arrays.js';
import { zeroCounters } from '../shared/engine/engine.js';
import { SIMPLIFY_COUNTERS } from '../simplify/options.js';
import type { EngineReport, ThreadReport } from './api.js';

/** A search, running or ended, that can say what it has done. */
export interface Reporting {
  readonly engines: readonly EngineReport[];
  readonly threads?: readonly ThreadReport[];
  readonly idleSeconds: number;
}

export class Tally {
  readonly simplification = { seconds: 0, counters: zeroCounters(SIMPLIFY_COUNTERS) };
  private readonly searches: Reporting[] = [];

  get engines(): EngineReport[] {
    const byName = new Map<string, EngineReport>();
    for (const report of this.searches.flatMap(({ engines }) => engines)) {
      const earlier = byName.get(report.name);
      byName.set(report.name, earlier ? added(earlier, report) : report);
    }
    return [...byName.values()];
  }

  get threads(): readonly ThreadReport[] {
    return this.searches.map(({ threads }) => threads).findLast(Boolean) ?? [];
  }

  get idleSeconds(): number {
    return sum(this.searches.map(({ idleSeconds }) => idleSeconds));
  }

  /** Follows `search` while `work` runs. Only its figures are kept after that, not its memory. */
  async following<Result>(search: Reporting, work: () => Promise<Result>): Promise<Result> {
    const index = this.searches.push(search) - 1;
    try {
      return await work();
    } finally {
      const { engines, threads, idleSeconds } = search;
      this.searches[index] = { engines, threads, idleSeconds };
    }
  }
}

function added(earlier: EngineReport, later: EngineReport): EngineReport {
  const counters = Object.entries(later.counters).map(
    ([name, count]) => [name, count + earlier.counters[name]] as const,
  );
  return {
    ...later,
    seconds: earlier.seconds + later.seconds,
    threads: Math.max(earlier.threads, later.threads),
    counters: Object.fromEntries(counters),
  };
}
