/** Checks what the caller asked for, before any work starts. */
import { inspect } from 'node:util';
import { InputError } from '../shared/base/errors.js';
import {
  allows,
  describeAllowed,
  type Option,
  type OptionTable,
  type OptionValue,
} from '../shared/engine/options.js';
import { unknownName } from '../shared/base/suggest.js';
import { SIMPLIFY_OPTIONS } from '../simplify/options.js';
import { ENGINES } from '../strategies/registry.js';
import type { OptionOverrides, SolveOptions } from './api.js';
import { PORTFOLIO_OPTIONS } from './schedule/options.js';

export const MAX_THREADS = 256;

/** Every option table, by the name of its owner. */
export const OPTION_TABLES: Readonly<Record<string, OptionTable>> = {
  ...Object.fromEntries(ENGINES.map((engine) => [engine.name, engine.options])),
  simplify: SIMPLIFY_OPTIONS,
  portfolio: PORTFOLIO_OPTIONS,
};

function lookUp<T>(kind: string, name: string, known: Readonly<Record<string, T>>): T {
  if (!Object.hasOwn(known, name)) throw unknownName(kind, name, Object.keys(known));
  return known[name];
}

const optionOf = (owner: string, name: string): Option =>
  lookUp(`option of ${owner}`, name, lookUp('engine', owner, OPTION_TABLES));

const show = (value: unknown): string =>
  typeof value === 'string' ? JSON.stringify(value) : inspect(value);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function checkOverrides(overrides: unknown): asserts overrides is OptionOverrides {
  if (!isRecord(overrides)) throw new InputError('options must be an object, keyed by engine');
  for (const [owner, values] of Object.entries(overrides)) {
    lookUp('engine', owner, OPTION_TABLES);
    if (!isRecord(values)) throw new InputError(`the options of ${owner} must be an object`);
    for (const [name, value] of Object.entries(values)) {
      const option = optionOf(owner, name);
      if (allows(option, value)) continue;
      throw new InputError(
        `${owner}.${name} must be ${describeAllowed(option)}, not ${show(value)}`,
      );
    }
  }
}

export function checkEngineNames(names: unknown): asserts names is readonly string[] {
  const known = ENGINES.map((engine) => engine.name);
  if (!Array.isArray(names) || names.length === 0) {
    throw new InputError(`engines must list at least one of ${known.join(', ')}`);
  }
  for (const name of names.map(String)) {
    if (!known.includes(name)) throw unknownName('engine', name, known);
  }
}

/** Reads `owner.option=value` texts; a later one wins. */
export function parseAssignments(texts: readonly string[]): OptionOverrides {
  const overrides: Record<string, Record<string, OptionValue>> = {};
  for (const text of texts) {
    const [, owner, name, value] = /^([^.=]+)\.([^=]+)=(.*)$/s.exec(text) ?? [];
    if (!owner) throw new InputError(`"${text}" is not of the form engine.option=value`);
    const parsed = parseValue(optionOf(owner, name), value);
    (overrides[owner] ??= {})[name] = parsed;
  }
  checkOverrides(overrides);
  return overrides;
}

/** Text that does not fit the option's type stays text, for the check to quote. */
function parseValue(option: Option, text: string): OptionValue {
  if (option.type === 'choice') return text;
  if (option.type !== 'flag') return text.trim() && !isNaN(Number(text)) ? Number(text) : text;
  if (/^(true|on|1)$/i.test(text)) return true;
  return /^(false|off|0)$/i.test(text) ? false : text;
}

const SOLVE_OPTION_NAMES = [
  'threads',
  'timeLimit',
  'memoryLimit',
  'seed',
  'exact',
  'engines',
  'options',
  'start',
  'signal',
  'onProgress',
  'onWarning',
] satisfies (keyof SolveOptions)[] as string[];

export function checkSolveOptions(options: SolveOptions): void {
  for (const name of Object.keys(options)) {
    if (!SOLVE_OPTION_NAMES.includes(name)) throw unknownName('option', name, SOLVE_OPTION_NAMES);
  }
  const check = (
    what: string,
    value: unknown,
    rule: string,
    holds: (n: number) => boolean,
  ): void => {
    if (value === undefined || (typeof value === 'number' && holds(value))) return;
    throw new InputError(`${what} must be ${rule}, not ${show(value)}`);
  };
  const checkWhole = (what: string, value: unknown, min: number, max: number): void => {
    const rule = `a whole number from ${min} to ${max}`;
    check(what, value, rule, (n) => Number.isInteger(n) && n >= min && n <= max);
  };
  checkWhole('the number of threads', options.threads, 1, MAX_THREADS);
  checkWhole('the seed', options.seed, 0, 2 ** 32 - 1);
  check('the time limit', options.timeLimit, 'a number of seconds, 0 or more', (n) => n >= 0);
  check('the memory limit', options.memoryLimit, 'a number of megabytes above 0', (n) => n > 0);
  if (options.exact !== undefined && typeof options.exact !== 'boolean') {
    throw new InputError(`exact must be true or false, not ${show(options.exact)}`);
  }
  if (options.engines !== undefined) checkEngineNames(options.engines);
  if (options.options !== undefined) checkOverrides(options.options);
}
