/** Chooses the encoding of each linear inequality by its size, as MiniSat+ does for MiniMaxSat. */
import { assert } from '../shared/base/assert.js';
import { least, sumOf } from '../shared/base/bigints.js';
import { type Inequality, isOpen } from '../shared/problem/inequality.js';
import { type Lit, negate } from '../shared/problem/literals.js';
import { encodeAdders, estimateAdders } from './adder.js';
import { encodeDiagram, planDiagram } from './bdd.js';
import type { ClauseSink } from './clause-sink.js';
import { encodeSum, planSum } from './weighted-totalizer.js';

export interface LinearEncoding {
  readonly name: 'pairs' | 'totalizer' | 'bdd' | 'adders';
  readonly clauseCount: number;
  /** Adds clauses that can be satisfied exactly when the inequality or one of `unless` holds. */
  emit(sink: ClauseSink, unless: readonly Lit[]): void;
}

type Planner = (inequality: Inequality, maxClauses: number) => LinearEncoding | undefined;

/** An encoding that propagates fully may be this many times as large as adders. */
const WORTH_OF_PROPAGATION = 8;
/** Past this it may be no larger than they are, since even trying it takes seconds. */
const MOST_INDULGED_CLAUSES = 500_000;
const MOST_PAIRED_INPUTS = 8;
const MAX_TOTALIZER_CAP = 2n ** 52n;

/** The least weight of false inputs that breaks the inequality. */
const capOf = ({ coefficients, bound }: Inequality): bigint => sumOf(coefficients) - bound + 1n;

/** For "at most one of a few is false", which needs no new variable. */
const pairs: Planner = (inequality) => {
  const { inputs, coefficients } = inequality;
  const isAtMostOne = capOf(inequality) === 2n && coefficients.every((value) => value === 1n);
  if (!isAtMostOne || inputs.length > MOST_PAIRED_INPUTS) return undefined;
  const all = inputs.flatMap((a, i) => inputs.slice(i + 1).map((b) => [a, b]));
  return {
    name: 'pairs',
    clauseCount: all.length,
    emit: (sink, unless) => all.forEach((pair) => sink.addClause([...unless, ...pair])),
  };
};

const totalizer: Planner = (inequality, maxClauses) => {
  const cap = capOf(inequality);
  if (cap > MAX_TOTALIZER_CAP) return undefined;
  const terms = inequality.inputs.map((input, i) => ({
    lit: negate(input),
    weight: Number(least(inequality.coefficients[i], cap)),
  }));
  const plan = planSum(terms, Number(cap), maxClauses);
  return (
    plan &&
    throughLiteral('totalizer', plan.clauseCount, (sink) =>
      negate(encodeSum(sink, plan).find(({ weight }) => weight === plan.cap)!.lit),
    )
  );
};

const bdd: Planner = (inequality, maxClauses) => {
  const diagram = planDiagram(inequality, maxClauses);
  return (
    diagram && throughLiteral('bdd', diagram.clauseCount, (sink) => encodeDiagram(sink, diagram))
  );
};

const adders = (inequality: Inequality): LinearEncoding =>
  throughLiteral('adders', estimateAdders(inequality), (sink) => encodeAdders(sink, inequality));

export const PLANNERS = { pairs, totalizer, bdd, adders } satisfies Record<string, Planner>;

export function chooseEncoding(inequality: Inequality): LinearEncoding {
  assert(isOpen(inequality), 'the inequality is normalised, and can both hold and fail');
  const fallback = adders(inequality);
  const indulged = Math.min(WORTH_OF_PROPAGATION * fallback.clauseCount, MOST_INDULGED_CLAUSES);
  const allowance = Math.max(indulged, fallback.clauseCount);
  const paired = pairs(inequality, allowance);
  if (paired) return paired;
  const tree = totalizer(inequality, allowance);
  return bdd(inequality, tree?.clauseCount ?? allowance) ?? tree ?? fallback;
}

function throughLiteral(
  name: LinearEncoding['name'],
  clauseCount: number,
  encode: (sink: ClauseSink) => Lit,
): LinearEncoding {
  return { name, clauseCount, emit: (sink, unless) => sink.addClause([...unless, encode(sink)]) };
}
