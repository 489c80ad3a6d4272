/** Option tables: the one description that the CLI, configurations, docs, tuner and tests read. */

interface Row<Type extends string, Value> {
  readonly type: Type;
  readonly default: Value;
  readonly tunable: boolean;
  readonly help: string;
}

export type FlagOption = Row<'flag', boolean>;

export interface NumberOption extends Row<'integer' | 'real', number> {
  readonly min: number;
  readonly max: number;
}

export interface ChoiceOption<Choice extends string = string> extends Row<'choice', Choice> {
  readonly choices: readonly Choice[];
}

export type Option = FlagOption | NumberOption | ChoiceOption;
export type OptionValue = Option['default'];
export type OptionTable = Readonly<Record<string, Option>>;
export type OptionValues<Table extends OptionTable = OptionTable> = {
  readonly [Name in keyof Table]: Table[Name]['default'];
};

type Range = readonly [min: number, max: number];

export const flag = (value: boolean, help: string): FlagOption => ({
  type: 'flag',
  default: value,
  tunable: true,
  help,
});

export const integer = (value: number, [min, max]: Range, help: string): NumberOption => ({
  type: 'integer',
  default: value,
  min,
  max,
  tunable: true,
  help,
});

export const real = (value: number, range: Range, help: string): NumberOption => ({
  ...integer(value, range, help),
  type: 'real',
});

export const choice = <const Choice extends string>(
  value: NoInfer<Choice>,
  choices: readonly Choice[],
  help: string,
): ChoiceOption<Choice> => ({ type: 'choice', default: value, choices, tunable: true, help });

/** Keeps the tuner away from an option. */
export const untunable = <T extends Option>(option: T): T => ({ ...option, tunable: false });

/** The table's defaults, with `overrides` on top. */
export function withDefaults<Table extends OptionTable>(
  table: Table,
  overrides: Partial<OptionValues<Table>> = {},
): OptionValues<Table> {
  const entries = Object.entries(table).map(([name, row]) => [
    name,
    overrides[name] ?? row.default,
  ]);
  return Object.fromEntries(entries) as OptionValues<Table>;
}

export function allows(option: Option, value: unknown): value is OptionValue {
  if (option.type === 'flag') return typeof value === 'boolean';
  if (option.type === 'choice') return typeof value === 'string' && option.choices.includes(value);
  if (typeof value !== 'number') return false;
  const inRange = value >= option.min && value <= option.max;
  return inRange && (option.type === 'real' || Number.isInteger(value));
}

export function describeAllowed(option: Option): string {
  if (option.type === 'flag') return 'true or false';
  if (option.type === 'choice') return `one of ${option.choices.join(', ')}`;
  return `a ${option.type === 'integer' ? 'whole ' : ''}number from ${option.min} to ${option.max}`;
}
