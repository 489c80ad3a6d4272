/** Answers in the style of the MaxSAT Evaluation. */
import type { Assignment } from '../shared/literals.js';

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

/** One 0 or 1 for each variable. */
export function formatModel(model: Assignment): string {
  const digits = Buffer.allocUnsafe(model.length);
  for (let variable = 0; variable < model.length; variable++) {
    digits[variable] = DIGIT_ZERO + model[variable];
  }
  return digits.toString('latin1');
}

export const formatCostLine = (cost: bigint): string => `o ${cost}\n`;

/** The `s` line and, if there is a model, the `v` line. */
export function formatVerdict({ status, model }: Answer): string {
  const statusLine = `s ${STATUS_WORDS[status]}\n`;
  if (!model) return statusLine;
  return model.length === 0 ? `${statusLine}v\n` : `${statusLine}v ${formatModel(model)}\n`;
}

export function formatSolutionFile(answer: Answer): string {
  const costLine = answer.cost === null ? '' : formatCostLine(answer.cost);
  return `${SOLUTION_MARK} ${SOLUTION_VERSION}\n${costLine}${formatVerdict(answer)}`;
}
