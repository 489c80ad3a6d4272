/** Between the names that a program uses and the numbers that a run does. */
import { expected } from '../formats/build-formula.js';
import { instanceSubject } from '../formats/instance-subject.js';
import { checkKind, type Value, valueIn } from '../formats/named-values.js';
import { formatCosts, type Subject } from '../formats/notation.js';
import { locating, quote } from '../formats/words.js';
import type { Progress } from '../portfolio/api.js';
import { InputError } from '../shared/base/errors.js';
import type { Steps } from '../shared/base/turns.js';
import type { Instance, Names } from '../shared/problem/instance.js';
import type { Unknown } from '../shared/problem/integer.js';
import type { FullResult, ModelProgress } from './api.js';
import type { Reply } from './question.js';

export function unknownNamed(names: Names, name: string): Unknown {
  const unknown = names.get(name);
  if (unknown === undefined) throw new InputError(`there is no variable ${quote(String(name))}`);
  return unknown;
}

export function toWhole(value: unknown): bigint {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value as number);
  throw expected('a whole number below 2^53', value);
}

/** Checks what the user gave as `option`. */
export function toValues(names: Names, option: string, settings: unknown): Map<string, Value> {
  const read = (): Map<string, Value> => {
    if (typeof settings !== 'object' || settings === null || Symbol.iterator in settings) {
      throw expected('values by name, such as { a: true, x: 3 }', settings);
    }
    const values = new Map<string, Value>();
    for (const [name, given] of Object.entries(settings)) {
      if (given === undefined) continue;
      const value =
        typeof given === 'boolean'
          ? given
          : locating(
              () => quote(name),
              () => toWhole(given),
            );
      checkKind(name, unknownNamed(names, name), value);
      values.set(name, value);
    }
    return values;
  };
  return locating(() => option, read);
}

export class ReadBack {
  private readonly subject: Subject;

  constructor(private readonly instance: Instance) {
    this.subject = instanceSubject(instance);
  }

  progress({ cost, lowerBound, foundBy, seconds, engines }: Progress): Required<ModelProgress> {
    const costs = cost === null ? null : formatCosts(this.subject, cost);
    const [bound] = formatCosts(this.subject, lowerBound);
    return { cost: costs?.[0] ?? null, costs, bound, foundBy, seconds, engines };
  }

  *result(reply: Reply): Steps<FullResult<string, string>> {
    const { subject } = this;
    const { status, model, falsified, conflict, failedAssumptions, provedBy, warnings } = reply;
    // Without a prototype at first, so that "__proto__" is a name like any other.
    const values = Object.create(null) as Record<string, boolean>;
    const integers = Object.create(null) as Record<string, number>;
    for (const [name, unknown] of model ? this.instance.names! : []) {
      const value = valueIn(model!, unknown);
      if (typeof value === 'boolean') values[name] = value;
      else integers[name] = Number(value);
      yield;
    }
    for (const record of [values, integers]) Object.setPrototypeOf(record, Object.prototype);
    const labelAt = (position: number): string => subject.labelOf(position - 1);
    return {
      status,
      ...this.progress(reply),
      values: model && values,
      integers: model && integers,
      givenUp: falsified.filter((position) => subject.isWish(position - 1)).map(labelAt),
      conflict: conflict && conflict.map(labelAt),
      failedAssumptions,
      provedBy,
      warnings,
    };
  }
}
