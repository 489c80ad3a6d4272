import {
  flag,
  integer,
  type OptionTable,
  type OptionValues,
  real,
  untunable,
} from '../../shared/engine/options.js';

export const PORTFOLIO_OPTIONS = {
  adaptive: flag(true, 'move time to the engines that make progress'),
  shareClauses: flag(true, 'exchange learnt clauses between the CDCL searches'),
  teamSize: integer(8, [1, 64], 'the most copies of an engine that work on one formula'),
  leastClaim: real(0.01, [0.001, 1], 'the claim on time below which no running engine falls'),
  stalledClaim: real(0.05, [0.001, 1], 'the claim on time of a local search that has stalled'),
  scoutedLiterals: untunable(
    integer(1_000_000, [0, 2 ** 30], 'look for models while a formula this large is simplified'),
  ),
  openingSlices: integer(12, [0, 1000], 'slices that the calling thread runs before workers do'),
  compilerSeconds: real(0.1, [0, 1], 'how long a new last worker leaves its core to the compiler'),
} satisfies OptionTable;

export type PortfolioOptions = OptionValues<typeof PORTFOLIO_OPTIONS>;
