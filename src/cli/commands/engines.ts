import { OPTION_TABLES } from '../../portfolio/settings.js';
import type { Engine } from '../../shared/engine/engine.js';
import { describeAllowed, type OptionTable } from '../../shared/engine/options.js';
import { ENGINES } from '../../strategies/registry.js';
import { print } from '../terminal.js';

export interface EnginesFlags {
  readonly json?: boolean;
}

export function run({ json }: EnginesFlags): number {
  print(json ? `${JSON.stringify(ENGINES.map(toJson), null, 2)}\n` : describeAll());
  return 0;
}

function toJson({ name, summary, complete, options, counters }: Engine): object {
  return { name, summary, complete, options, counters };
}

function describeAll(): string {
  const otherOwners = Object.entries(OPTION_TABLES)
    .filter(([owner]) => !ENGINES.some((engine) => engine.name === owner))
    .map(([owner, table]) => [`${owner} (not an engine)`, ...describeOptions(owner, table)]);
  const sections = [...ENGINES.map(describeEngine), ...otherOwners];
  return sections.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

function describeEngine({ name, summary, complete, options, counters }: Engine): string[] {
  return [
    `${name} (${complete ? 'complete' : 'incomplete'})`,
    `  ${summary}`,
    ...describeOptions(name, options),
    ...section(
      'Counters',
      Object.entries(counters).map(([counter, help]) => `${counter}: ${help}`),
    ),
  ];
}

function describeOptions(owner: string, table: OptionTable): string[] {
  const lines = Object.entries(table).flatMap(([name, option]) => [
    `${owner}.${name}=${option.default}  (${describeAllowed(option)})`,
    `    ${option.help}`,
  ]);
  return section('Options, with their defaults', lines);
}

const section = (title: string, lines: readonly string[]): string[] =>
  lines.length === 0 ? [] : [`  ${title}:`, ...lines.map((line) => `    ${line}`)];
