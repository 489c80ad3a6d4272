/** The part of `solve` that plain WCNF never loads. */
import type { Input } from '../formats/input.js';
import { instanceSubject } from '../formats/instance-subject.js';
import { itemsOf, ValueReader } from '../formats/named-values.js';
import { locating } from '../formats/words.js';
import { ask, askInOrder, type Question } from '../model/question.js';
import type { Instance, Names } from '../shared/problem/instance.js';
import { variablesOf } from '../shared/problem/integer.js';
import { loadInstance } from './load-instance.js';
import { loadHint } from './load-solution.js';
import { asksForList, type Task, type TaskFlags } from './task.js';

export async function readInstanceTask(
  input: Input,
  flags: TaskFlags,
  onWarning: (message: string) => void,
): Promise<Task> {
  const stated = await loadInstance(input, flags, onWarning);
  const subject = instanceSubject(stated);
  const names = stated.names ?? numbered(stated);
  const instance = { ...stated, names };
  const { length } = instance.constraints.filter(({ weight, origin }, index) =>
    weight === 'hard' ? origin !== 'range' : subject.isWish(index),
  );

  const readFlag = <Result>(
    flag: 'assume' | 'distinct',
    read: (reader: ValueReader, items: string[]) => Result,
  ): Result | undefined =>
    flags[flag] &&
    locating(
      () => `--${flag}`,
      () => read(new ValueReader(names), flags[flag]!.flatMap(itemsOf)),
    );
  const distinct = readFlag('distinct', (reader, items) =>
    items.flatMap((item) => variablesOf(names.get(reader.nameOf(item))!)),
  );
  const question: Question = {
    clausalForm: flags.clausalForm ?? 'tseitin',
    // Other formats are written by programs, and their users should not have to wait for this.
    explain: flags.explain ?? input.format === 'model',
    hint: flags.start === undefined ? undefined : await loadHint(flags.start, subject, onWarning),
    assumptions: readFlag('assume', (reader, items) => reader.read(items).values) ?? new Map(),
    source: input.name,
  };
  return {
    subject,
    contents: `${length} constraints`,
    solve: (run, onProgress) => ask(run, instance, { ...question, onProgress }),
    list: asksForList(flags)
      ? (run, onProgress) => askInOrder(run, instance, { ...question, onProgress }, distinct)
      : undefined,
  };
}

/** Flags call the variables of WCNF by their numbers. */
const numbered = ({ varCount }: Instance): Names =>
  new Map(Array.from({ length: varCount }, (_, variable) => [String(variable + 1), variable]));
