/** The options and counters of the formulation, for engines to spread into their own tables. */
import type { Counters } from '../../shared/engine/engine.js';
import { flag, type OptionValues } from '../../shared/engine/options.js';

export const FORMULATION_OPTIONS = {
  cliques: flag(true, 'merge binary hard clauses into at-most-one rows'),
  tables: flag(true, 'state the clauses over the same few variables as one cost table'),
  linearRows: flag(true, 'take linear constraints as they were stated, not as their clauses'),
};

export const FORMULATION_COUNTERS = {
  rows: 'rows of the program',
  linearRows: 'rows that were stated as linear constraints',
  cliqueRows: 'at-most-one rows over three or more literals',
  tables: 'cost tables',
};

export type FormulationOptions = OptionValues<typeof FORMULATION_OPTIONS>;
export type FormulationCounters = Counters<typeof FORMULATION_COUNTERS>;
