/** Reads the output of any solver that follows the MaxSAT Evaluation, old style or new. */
import { InputError } from '../shared/base/errors.js';
import type { Clauses } from '../shared/problem/formula.js';
import { type Assignment, varOf } from '../shared/problem/literals.js';
import { SOLUTION_MARK, SOLUTION_VERSION } from './solution-writer.js';
import { locating, parseWeight, quote } from './words.js';

export interface Solution<Cost = bigint> {
  /** The last model in the text. */
  readonly model: Assignment;
  /** The last `o` line. */
  readonly claim: { readonly cost: Cost; readonly line: number } | undefined;
  /** The words of the last `s` line. */
  readonly status: string | undefined;
}

interface ValueLine {
  readonly line: number;
  readonly text: string;
}

type Variables = Pick<Clauses, 'varCount' | 'lits'>;

const UNSET = 2;

/** Lines other than `o`, `s` and `v` are skipped, since solvers print all sorts of things. */
export function scanOutput<Cost>(
  text: string,
  name: string,
  parseCost: (text: string) => Cost,
): Omit<Solution<Cost>, 'model'> & { readonly valueLines: readonly ValueLine[] } {
  let claim: Solution<Cost>['claim'];
  let status: string | undefined;
  let valueLines: ValueLine[] = [];
  let modelEnded = false;
  text.split(/\r\n?|\n/).forEach((content, index) => {
    const line = index + 1;
    const place = (): string => `${name}:${line}`;
    const [, tag, rest = ''] = /^([osv])(?:\s+(.*))?$/s.exec(content.trim()) ?? [];
    if (content.startsWith(SOLUTION_MARK)) locating(place, () => checkVersion(content));
    if (tag === 'o') claim = { cost: locating(place, () => parseCost(rest)), line };
    if (tag === 's') status = rest.replace(/\s+/g, ' ');
    if (tag === 'v') {
      if (modelEnded) valueLines = [];
      valueLines.push({ line, text: rest });
    }
    if (tag) modelEnded = tag !== 'v';
  });
  if (valueLines.length === 0) {
    const statusNote = status === undefined ? '' : ` (its status is ${quote(status)})`;
    throw new InputError(`${name}: there is no "v" line, so no model${statusNote}`);
  }
  return { claim, status, valueLines };
}

export function parseSolution(
  text: string,
  name: string,
  formula: Variables,
  onWarning: (message: string) => void,
): Solution {
  const { claim, status, valueLines } = scanOutput(text, name, parseWholeCost);
  const values = parseBits(valueLines, formula) ?? parseLiterals(valueLines, name, formula);
  const place = `${name}:${valueLines[valueLines.length - 1].line}`;
  if (values.hasSurplus) {
    onWarning(`${place}: values past the formula's ${formula.varCount} variables are ignored`);
  }
  locating(
    () => place,
    () => complete(values.model, formula),
  );
  return { model: values.model, claim, status };
}

function checkVersion(comment: string): void {
  const version = comment.slice(SOLUTION_MARK.length).trim();
  if (Number.parseInt(version) === SOLUTION_VERSION) return;
  throw new InputError(
    `this is solution format ${quote(version)}, and only ${SOLUTION_VERSION} is known. Update maxfolio`,
  );
}

function parseWholeCost(text: string): bigint {
  const [word] = text.split(/\s/, 1);
  // Plain digits, or a whole number printed as a float.
  const cost = /^\d+(\.0*|(\.\d*)?e\+?\d+)?$/i.test(word) ? parseWeight(word) : undefined;
  if (cost === undefined) {
    throw new InputError(`expected a whole cost after "o", found ${quote(text)}`);
  }
  return cost;
}

interface Values {
  /** `UNSET` where the text gives no value. */
  readonly model: Assignment;
  readonly hasSurplus: boolean;
}

/** One string of 0 and 1. Several words count as one only if they give each variable a value. */
function parseBits(lines: readonly ValueLine[], { varCount }: Variables): Values | undefined {
  const text = lines.map((line) => line.text).join(' ');
  if (/[^01\s]/.test(text)) return undefined;
  const bits = text.replace(/\s+/g, '');
  if (bits.length !== varCount && (bits === '0' || bits !== text.trim())) return undefined;
  const model = new Uint8Array(varCount).fill(UNSET);
  const given = Math.min(varCount, bits.length);
  for (let variable = 0; variable < given; variable++) model[variable] = Number(bits[variable]);
  return { model, hasSurplus: bits.length > varCount };
}

/** Literals such as `-3` or `-x3`. A 0 ends a model, and another may follow. */
function parseLiterals(lines: readonly ValueLine[], name: string, { varCount }: Variables): Values {
  const model = new Uint8Array(varCount).fill(UNSET);
  let hasSurplus = false;
  let startsAfresh = false;
  for (const { line, text } of lines) {
    for (const [word] of text.matchAll(/\S+/g)) {
      if (word === '0') {
        startsAfresh = true;
        continue;
      }
      const [, sign, digits] = /^([+-]?)x?([1-9]\d*)$/.exec(word) ?? [];
      if (!digits) {
        const found = `found ${quote(word)}`;
        throw new InputError(`${name}:${line}: expected a literal or ${varCount} bits, ${found}`);
      }
      if (startsAfresh) model.fill(UNSET);
      startsAfresh = false;
      const variable = Number(digits) - 1;
      const value = sign === '-' ? 0 : 1;
      if (variable >= varCount) hasSurplus = true;
      else if (model[variable] !== 1 - value) model[variable] = value;
      else throw new InputError(`${name}:${line}: variable ${digits} is both true and false`);
    }
  }
  return { model, hasSurplus };
}

/** Solvers may leave out variables that occur in no clause. Those become false. */
function complete(model: Assignment, { lits }: Variables): void {
  if (!model.includes(UNSET)) return;
  const missing = lits.find((lit) => model[varOf(lit)] === UNSET);
  if (missing !== undefined) {
    throw new InputError(
      `the model has no value for variable ${varOf(missing) + 1}. ` +
        'It is cut off, or belongs to another formula',
    );
  }
  model.set(model.map((value) => (value === UNSET ? 0 : value)));
}
