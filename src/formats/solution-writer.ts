/** Answers in the style of the MaxSAT Evaluation. */
import type { Assignment } from '../shared/problem/literals.js';
import { formatValues } from './named-values.js';
import { type Notation, WCNF_NOTATION } from './notation.js';

/** The version of the files that `--solution` writes, and the comment that states it. */
export const SOLUTION_VERSION = 1;
export const SOLUTION_MARK = 'c maxfolio solution format';

export const STATUS_WORDS = {
  optimal: 'OPTIMUM FOUND',
  unsatisfiable: 'UNSATISFIABLE',
  feasible: 'SATISFIABLE',
  unknown: 'UNKNOWN',
} as const;

export interface Answer {
  readonly status: keyof typeof STATUS_WORDS;
  readonly cost: bigint | null;
  readonly model: Assignment | null;
}

const DIGIT_ZERO = 48;

/** Without names, one 0 or 1 for each variable. */
export function formatModel(model: Assignment, { names } = WCNF_NOTATION): string {
  if (names) return formatValues(names, model);
  const digits = Buffer.allocUnsafe(model.length);
  for (let variable = 0; variable < model.length; variable++) {
    digits[variable] = DIGIT_ZERO + model[variable];
  }
  return digits.toString('latin1');
}

/** Where any model will do, none has a cost, and none is called optimal. */
export const statusIn = ({ goal }: Notation, status: Answer['status']): Answer['status'] =>
  goal === 'none' && status === 'optimal' ? 'feasible' : status;

export const formatCostLine = (cost: bigint, notation = WCNF_NOTATION): string =>
  notation.goal === 'none' ? '' : `o ${notation.formatCost(cost)}\n`;

/** The `s` line and, if there is a model, the `v` line. */
export function formatVerdict({ status, model }: Answer, notation = WCNF_NOTATION): string {
  const statusLine = `s ${STATUS_WORDS[statusIn(notation, status)]}\n`;
  return model ? statusLine + formatValueLine(model, notation) : statusLine;
}

export function formatValueLine(model: Assignment, notation: Notation): string {
  const values = formatModel(model, notation);
  return values === '' ? 'v\n' : `v ${values}\n`;
}

export function formatSolutionFile(answer: Answer, notation = WCNF_NOTATION): string {
  const costLine = answer.cost === null ? '' : formatCostLine(answer.cost, notation);
  return `${SOLUTION_MARK} ${SOLUTION_VERSION}\n${costLine}${formatVerdict(answer, notation)}`;
}
