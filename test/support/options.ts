import fc from 'fast-check';
import type { Option, OptionTable, OptionValue } from '../../src/shared/engine/options.js';

/** It can take exponentially long on a dozen variables, so it has tests of its own. */
const TOO_SLOW = ['fu-malik'];

function valuesOf(option: Option): fc.Arbitrary<OptionValue> {
  if (option.type === 'flag') return fc.boolean();
  if (option.type === 'choice') {
    return fc.constantFrom(...option.choices.filter((choice) => !TOO_SLOW.includes(choice)));
  }
  const { min, max } = option;
  return option.type === 'integer'
    ? fc.integer({ min, max })
    : fc.double({ min, max, noNaN: true });
}

/** Any legal setting of a table, with about half of the options at their defaults. */
export const settingsOf = (table: OptionTable) =>
  fc.record(
    Object.fromEntries(
      Object.entries(table).map(([name, option]) => [
        name,
        fc.oneof(fc.constant(option.default), valuesOf(option)),
      ]),
    ),
  );
