import { formatCosts, type Notation } from '../formats/notation.js';
import { formatModel, statusIn } from '../formats/solution-writer.js';
import type { Failure } from '../model/explain.js';
import type { SolveResult } from '../portfolio/api.js';

const JSON_VERSION = 1;

/** Labels of constraints, for inputs whose variables have names. */
export interface Explanation {
  readonly givenUp: readonly string[];
  readonly conflict: readonly string[] | null;
}

/** The line that `--json` prints. Costs are strings, since JSON readers round large numbers. */
export function formatJsonResult(
  result: SolveResult & Partial<Failure>,
  notation: Notation,
  explanation: Explanation | undefined,
): string {
  const costs = result.cost === null ? null : formatCosts(notation, result.cost);
  const [bound] = formatCosts(notation, result.lowerBound);
  const document = {
    version: JSON_VERSION,
    status: statusIn(notation, result.status),
    cost: costs?.[0] ?? null,
    costs,
    [notation.goal === 'max' ? 'upperBound' : 'lowerBound']: bound,
    model: result.model && formatModel(result.model, notation),
    falsified: result.falsified,
    ...explanation,
    failedAssumptions: result.failedAssumptions ?? undefined,
    seconds: result.seconds,
    foundBy: result.foundBy,
    provedBy: result.provedBy,
    engines: result.engines,
    threads: result.threads,
    simplification: result.simplification,
    idleSeconds: result.idleSeconds,
    warnings: result.warnings,
  };
  return `${JSON.stringify(document)}\n`;
}
