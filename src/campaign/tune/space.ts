/** The space that the tuner searches: the tunable rows of the option tables. */
import type { OptionOverrides } from '../../portfolio/api.js';
import { OPTION_TABLES } from '../../portfolio/settings.js';
import type { NumberOption, Option, OptionValue } from '../../shared/engine/options.js';
import type { Random } from '../../shared/base/random.js';

export interface Parameter {
  readonly owner: string;
  readonly name: string;
  readonly option: Option;
}

/** A value for each parameter, in their order. */
export type Point = readonly OptionValue[];

/** A range that spans this factor is searched by ratios, not by differences. */
const LOGARITHMIC_SPAN = 100;
const SIGNIFICANT_DIGITS = 3;

export const parametersOf = (owners: readonly string[]): Parameter[] =>
  owners.flatMap((owner) =>
    Object.entries(OPTION_TABLES[owner])
      .filter(([, option]) => option.tunable)
      .map(([name, option]) => ({ owner, name, option })),
  );

export const pointOf = (parameters: readonly Parameter[], options: OptionOverrides): Point =>
  parameters.map(({ owner, name, option }) => options[owner]?.[name] ?? option.default);

/** `base` with the point's values on top. Defaults are not spelled out. */
export function overridesAt(
  parameters: readonly Parameter[],
  point: Point,
  base: OptionOverrides,
): OptionOverrides {
  const options = structuredClone(base) as Record<string, Record<string, OptionValue>>;
  parameters.forEach(({ owner, name, option }, at) => {
    if (point[at] === option.default) delete options[owner]?.[name];
    else (options[owner] ??= {})[name] = point[at];
  });
  return options;
}

export const isLogarithmic = ({ min, max }: NumberOption): boolean =>
  min > 0 && max / min >= LOGARITHMIC_SPAN;

/** Another value: any other choice, or a number about `spread` of the range away. */
export function varied(
  option: Option,
  value: OptionValue,
  spread: number,
  random: Random,
): OptionValue {
  if (option.type === 'flag') return !value;
  if (option.type === 'choice') {
    const others = option.choices.filter((choice) => choice !== value);
    return others[random.below(others.length)] ?? value;
  }
  const { min, max } = option;
  const step = spread * gaussian(random);
  const moved = isLogarithmic(option)
    ? Number(value) * (max / min) ** step
    : Number(value) + (max - min) * step;
  const short = Number(moved.toPrecision(SIGNIFICANT_DIGITS));
  // Rounding away from the old value lets a whole number move however small the step.
  const rounded = option.type === 'real' ? short : step < 0 ? Math.floor(short) : Math.ceil(short);
  return Math.min(max, Math.max(min, rounded));
}

/** Box and Muller's transform. */
const gaussian = (random: Random): number =>
  Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());
