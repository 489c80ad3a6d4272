import type { Problem } from './problem.js';

/** Cheap statistics of a problem, from which each engine judges how well it will do. */
export interface Features {
  readonly varCount: number;
  readonly literalCount: number;
  readonly hardCount: number;
  readonly binaryHardCount: number;
  /** Hard clauses of three or more literals with both signs among them. */
  readonly mixedHardCount: number;
  readonly longestHard: number;
  readonly softCount: number;
  readonly unitSoftCount: number;
  readonly longestSoft: number;
  readonly meanSoftLength: number;
  /** Soft clauses of two or more literals, per variable. */
  readonly softDensity: number;
  /** The fraction of all clauses that are hard. */
  readonly hardShare: number;
  readonly minWeight: number;
  readonly maxWeight: number;
  readonly totalWeight: number;
  readonly fitsDouble: boolean;
  /** Soft clauses are units, no two opposite, and each hard clause forbids a set of them. */
  readonly isCovering: boolean;
  /** It is covering, and each of those sets is a pair. */
  readonly isPacking: boolean;
  /** The literals if known linear constraints take the place of their encodings; else 0. */
  readonly linearSize: number;
}

export function measureFeatures(problem: Problem): Features {
  const { varCount, clauseCount, hardCount, starts, lits, weights } = problem;
  let binaryHardCount = 0;
  let mixedHardCount = 0;
  let longestHard = 0;
  for (let clause = 0; clause < hardCount; clause++) {
    const length = starts[clause + 1] - starts[clause];
    if (length === 2) binaryHardCount++;
    else if (hasBothSigns(lits, starts[clause], starts[clause + 1])) mixedHardCount++;
    longestHard = Math.max(longestHard, length);
  }

  let unitSoftCount = 0;
  let longestSoft = 0;
  let minWeight = Infinity;
  let maxWeight = 0;
  for (let clause = hardCount; clause < clauseCount; clause++) {
    const length = starts[clause + 1] - starts[clause];
    if (length === 1) unitSoftCount++;
    longestSoft = Math.max(longestSoft, length);
    minWeight = Math.min(minWeight, weights[clause]);
    maxWeight = Math.max(maxWeight, weights[clause]);
  }

  const softCount = clauseCount - hardCount;
  const isCovering = unitSoftCount === softCount && opposesSoftUnits(problem);
  return {
    varCount,
    literalCount: starts[clauseCount],
    hardCount,
    binaryHardCount,
    mixedHardCount,
    longestHard,
    softCount,
    unitSoftCount,
    longestSoft,
    meanSoftLength: (starts[clauseCount] - starts[hardCount]) / Math.max(1, softCount),
    softDensity: (softCount - unitSoftCount) / Math.max(1, varCount),
    hardShare: hardCount / Math.max(1, clauseCount),
    minWeight: Math.min(minWeight, maxWeight),
    maxWeight,
    totalWeight: Number(problem.totalWeight),
    fitsDouble: problem.fitsDouble,
    linearSize: linearSizeOf(problem),
    isCovering,
    isPacking: isCovering && binaryHardCount === hardCount,
  };
}

function linearSizeOf({ rows, clauseCount, starts, lits }: Problem): number {
  if (!rows) return 0;
  let size = rows.lits.length;
  for (let clause = 0; clause < clauseCount; clause++) {
    let at = starts[clause];
    while (at < starts[clause + 1] && lits[at] >> 1 < rows.firstEncodingVar) at++;
    if (at === starts[clause + 1]) size += at - starts[clause];
  }
  return size;
}

/** Whether every hard literal, and no soft one, negates a soft literal. */
function opposesSoftUnits({ varCount, hardCount, starts, lits }: Problem): boolean {
  const isSoft = new Uint8Array(2 * varCount);
  for (let at = starts[hardCount]; at < lits.length; at++) {
    if (isSoft[lits[at] ^ 1]) return false;
    isSoft[lits[at]] = 1;
  }
  for (let at = 0; at < starts[hardCount]; at++) if (!isSoft[lits[at] ^ 1]) return false;
  return true;
}

function hasBothSigns(lits: Int32Array, start: number, end: number): boolean {
  for (let at = start + 1; at < end; at++) if ((lits[at] ^ lits[start]) & 1) return true;
  return false;
}
