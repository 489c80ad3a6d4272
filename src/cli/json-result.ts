import { formatModel } from '../formats/solution-writer.js';
import type { SolveResult } from '../portfolio/api.js';

const JSON_VERSION = 1;

/** The line that `--json` prints. Costs are strings, since JSON readers round large numbers. */
export function formatJsonResult(result: SolveResult): string {
  const document = {
    version: JSON_VERSION,
    status: result.status,
    cost: result.cost === null ? null : String(result.cost),
    lowerBound: String(result.lowerBound),
    model: result.model && formatModel(result.model),
    falsified: result.falsified,
    seconds: result.seconds,
    foundBy: result.foundBy,
    provedBy: result.provedBy,
    engines: result.engines,
    simplification: result.simplification,
    idleSeconds: result.idleSeconds,
    warnings: result.warnings,
  };
  return `${JSON.stringify(document)}\n`;
}
