/**
 * Writes each many-valued variable of a direct encoding in binary, so that a domain of d values adds
 * about log d to the width instead of d. Some optimal model has exactly one value of each domain,
 * and every other clause can only deny values, so "not this value" becomes "some bit differs".
 */
import { type Domain, findDomains } from '../../shared/problem/domains.js';
import type { Clauses } from '../../shared/problem/formula.js';
import { type Assignment, isTrue, type Lit, negate } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';

export interface WeightedClauses extends Clauses {
  /** `Infinity` for a hard clause. */
  readonly weights: Float64Array;
}

const LITERALS_PER_SLICE = 50_000;

export class Recoding {
  /** By value of a domain: the literals that spell it, over the first variables of that domain. */
  private readonly codes = new Map<Lit, Lit[]>();
  readonly domainCount: number;

  constructor(private readonly problem: Problem) {
    const isManyValued = (domain: Domain): boolean =>
      domain.some((lit) => lit >> 1 !== domain[0] >> 1);
    const domains = new Set(findDomains(problem).filter(isManyValued));
    for (const domain of domains) {
      domain.forEach((value, index) => this.codes.set(value, codeOf(domain, index)));
    }
    this.domainCount = domains.size;
  }

  /** Clauses over the same variables, under which an assignment costs what its decoding does. */
  *clauses(): Generator<void, WeightedClauses, void> {
    const { problem } = this;
    const [starts, lits, weights]: number[][] = [[0], [], []];
    for (let clause = 0, sliceEnd = LITERALS_PER_SLICE; clause < problem.clauseCount; clause++) {
      const recoded = this.recode(clause);
      if (recoded) {
        starts.push(lits.push(...recoded));
        weights.push(problem.weights[clause]);
      }
      if (problem.starts[clause] < sliceEnd) continue;
      sliceEnd += LITERALS_PER_SLICE;
      yield;
    }
    return {
      varCount: problem.varCount,
      clauseCount: weights.length,
      starts: Int32Array.from(starts),
      lits: Int32Array.from(lits),
      weights: Float64Array.from(weights),
    };
  }

  decode(bits: Assignment): Assignment {
    const model = bits.slice();
    for (const [value, code] of this.codes) {
      const isChosen = code.every((lit) => isTrue(bits, lit));
      model[value >> 1] = isChosen ? 1 - (value & 1) : value & 1;
    }
    return model;
  }

  /** Undefined for a clause that always holds: that of a domain, or one against two of its values. */
  private recode(clause: number): Lit[] | undefined {
    const { starts, lits } = this.problem;
    const recoded: Lit[] = [];
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      if (this.codes.has(lits[at])) return undefined;
      const code = this.codes.get(negate(lits[at]));
      if (!code) recoded.push(lits[at]);
      else if (code.some((lit) => recoded.includes(lit))) return undefined;
      else for (const lit of code) recoded.push(negate(lit));
    }
    return recoded;
  }
}

/** Each bit halves the values that are left. So every assignment spells exactly one value. */
function codeOf(domain: Domain, index: number): Lit[] {
  const code: Lit[] = [];
  for (let low = 0, high = domain.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    const bit = domain[code.length];
    code.push(index < middle ? bit : negate(bit));
    if (index < middle) high = middle;
    else low = middle;
  }
  return code;
}
