/** The file of `--config`. */
import { readWholeText } from '../formats/text-source.js';
import { locating } from '../formats/words.js';
import type { OptionOverrides, SolveOptions } from '../portfolio/api.js';
import { checkEngineNames, checkOverrides } from '../portfolio/settings.js';
import { InputError, messageOf } from '../shared/base/errors.js';
import { unknownName } from '../shared/base/suggest.js';
import { labelOf, sourceOf } from './inputs.js';

export type Config = Pick<SolveOptions, 'engines' | 'options'>;

export const CONFIG_VERSION = 1;
const KEYS = ['version', 'engines', 'options'];

export async function loadConfig(path: string): Promise<Config> {
  const name = labelOf(path);
  const document = parseJson(await readWholeText(sourceOf(path), name), name);
  return locating(
    () => name,
    () => toConfig(document),
  );
}

/** `config` with `flags` on top: their engines replace its list, their options single values. */
export function overridden(config: Config, flags: Config): Config {
  const options: Record<string, OptionOverrides[string]> = { ...config.options };
  for (const [owner, values] of Object.entries(flags.options ?? {})) {
    options[owner] = { ...options[owner], ...values };
  }
  return { engines: flags.engines ?? config.engines, options };
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, ' ');
    const position = /at position (\d+)/.exec(cause)?.[1];
    const line = position ? `:${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new InputError(`${name}${line}: this is not valid JSON: ${cause}`);
  }
}

function toConfig(document: unknown): Config {
  if (typeof document !== 'object' || document === null || Array.isArray(document)) {
    throw new InputError(`expected an object with the keys ${KEYS.join(', ')}`);
  }
  const { version, engines, options } = document as Record<string, unknown>;
  const stray = Object.keys(document).find((key) => !KEYS.includes(key));
  // A later version may have other keys, and then its number is the thing to report.
  if (stray !== undefined && (version ?? CONFIG_VERSION) === CONFIG_VERSION) {
    throw unknownName('key', stray, KEYS);
  }
  if (version !== CONFIG_VERSION) {
    const found = version === undefined ? 'missing' : JSON.stringify(version);
    throw new InputError(`"version" must be ${CONFIG_VERSION}, but is ${found}`);
  }
  return {
    engines: checked('engines', engines, checkEngineNames),
    options: checked('options', options, checkOverrides),
  };
}

function checked<Value>(
  key: string,
  value: unknown,
  check: (value: unknown) => asserts value is Value,
): Value | undefined {
  if (value === undefined) return undefined;
  return locating(
    () => `in "${key}"`,
    () => {
      check(value);
      return value;
    },
  );
}
