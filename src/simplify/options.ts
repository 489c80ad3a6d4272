import type { CounterTable } from '../shared/engine.js';
import type { OptionTable } from '../shared/options.js';

export const SIMPLIFY_OPTIONS = {} satisfies OptionTable;
export const SIMPLIFY_COUNTERS = {} satisfies CounterTable;
