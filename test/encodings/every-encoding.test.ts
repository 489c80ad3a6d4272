/** What every encoding of "the true inputs weigh less than a bound" must do, on all small cases. */
import { describe, expect, test } from 'vitest';
import type { ClauseSink } from '../../src/encodings/clause-sink.js';
import { SharedCounts, Totalizer } from '../../src/encodings/totalizer.js';
import { Watchdog } from '../../src/encodings/watchdog.js';
import { encodeSum, planSum, type Term } from '../../src/encodings/weighted-totalizer.js';
import type { Lit } from '../../src/shared/problem/literals.js';
import { drain } from '../support/instances.js';

class Recorder implements ClauseSink {
  readonly clauses: Lit[][] = [];
  constructor(public varCount: number) {}

  newVar() {
    return this.varCount++;
  }

  addClause(lits: ArrayLike<Lit>) {
    this.clauses.push(Array.from(lits));
  }

  /** All that unit propagation derives from `facts`, or undefined on a conflict. */
  propagate(facts: Lit[]) {
    const known = new Set(facts);
    for (let before = -1; before < known.size;) {
      before = known.size;
      for (const clause of this.clauses) {
        const open = clause.filter((lit) => !known.has(lit ^ 1));
        if (open.length === 0) return undefined;
        if (open.length === 1) known.add(open[0]);
      }
    }
    return known;
  }

  /** Whether `known` becomes a model once every other variable is false. */
  isSatisfiedBy(known: Set<Lit>) {
    const holds = (lit: Lit) => known.has(lit) || (lit % 2 === 1 && !known.has(lit ^ 1));
    return this.clauses.every((clause) => clause.some(holds));
  }
}

const total = (terms: Term[]) => terms.reduce((sum, { weight }) => sum + weight, 0);
const termsOf = (weights: number[]) =>
  weights.map((weight, variable) => ({ weight, lit: 2 * variable + (variable % 2) }));

function totalizerAfter(earlierCounts: (bound: number) => number[]) {
  return (sink: ClauseSink, terms: Term[], bound: number) => {
    const inputs = terms.map(({ lit }) => lit);
    const totalizer = new Totalizer(sink, inputs);
    for (const count of earlierCounts(bound)) totalizer.atLeast(Math.min(count, inputs.length));
    sink.addClause([totalizer.atLeast(bound) ^ 1]);
  };
}

/** Another totalizer has counted all the inputs but the last, to a lower bound. */
function sharingTotalizer(sink: ClauseSink, terms: Term[], bound: number) {
  const inputs = Int32Array.from(terms, ({ lit }) => lit).sort();
  const shared = new SharedCounts();
  if (inputs.length > 1) new Totalizer(sink, inputs.slice(0, -1), shared).atLeast(1);
  sink.addClause([new Totalizer(sink, inputs, shared).atLeast(bound) ^ 1]);
}

function weightedTotalizerWith(headroom: number) {
  return (sink: ClauseSink, terms: Term[], bound: number) => {
    for (const { lit, weight } of encodeSum(sink, planSum(terms, bound + headroom, Infinity)!)) {
      if (weight >= bound) sink.addClause([lit ^ 1]);
    }
  };
}

/** With headroom, it has served a higher bound first, and kept what lasts of that. */
function watchdogWith(headroom: number, groups: Lit[][] = []) {
  return (sink: ClauseSink, terms: Term[], bound: number) => {
    const weights = new Map(terms.map(({ lit, weight }) => [lit, BigInt(weight)]));
    const ceiling = BigInt(bound - 1 + headroom);
    const watchdog = new Watchdog(sink, weights, ceiling, groups);
    const earlier = drain(watchdog.atMost(ceiling));
    const { lasting, passing } = drain(watchdog.atMost(BigInt(bound - 1)));
    for (const lit of [...earlier.lasting, ...lasting, ...passing]) sink.addClause([lit]);
  };
}

const UNWEIGHTED = [1, 2, 3, 4, 5, 6, 7].map((count) => Array<number>(count).fill(1));
const WEIGHTED = [
  ...UNWEIGHTED,
  [3],
  [2, 5],
  [4, 1, 2],
  [3, 3, 1, 7],
  [2, 5, 2, 1, 3, 5],
  [37, 18, 11, 36],
];

describe.each([
  ['totalizer', totalizerAfter(() => []), UNWEIGHTED],
  ['totalizer, raised', totalizerAfter((bound) => [1, Math.ceil(bound / 2)]), UNWEIGHTED],
  ['totalizer, lowered', totalizerAfter((bound) => [bound + 2]), UNWEIGHTED],
  ['totalizer, shared', sharingTotalizer, UNWEIGHTED],
  ['weighted totalizer', weightedTotalizerWith(0), WEIGHTED],
  ['weighted totalizer, lowered', weightedTotalizerWith(3), WEIGHTED],
  ['watchdog', watchdogWith(0), WEIGHTED, false],
  ['watchdog, lowered', watchdogWith(5), WEIGHTED, false],
  ['watchdog without weights', watchdogWith(2), UNWEIGHTED],
])('%s', (_, encodeBelow, weightLists, isArcConsistent = true) => {
  function* everyCase() {
    for (const terms of weightLists.map(termsOf)) {
      for (let bound = 1; bound <= total(terms); bound++) {
        const recorder = new Recorder(terms.length);
        encodeBelow(recorder, terms, bound);
        for (let bits = 0; bits < 2 ** terms.length; bits++) {
          const chosen = terms.filter((_, i) => bits & (1 << i));
          const others = terms.filter((term) => !chosen.includes(term));
          yield { recorder, chosen, others, room: bound - total(chosen) };
        }
      }
    }
  }

  test('allows exactly the assignments below the bound', () => {
    for (const { recorder, chosen, others, room } of everyCase()) {
      const facts = [...chosen.map(({ lit }) => lit), ...others.map(({ lit }) => lit ^ 1)];
      const known = recorder.propagate(facts);
      expect(known && recorder.isSatisfiedBy(known)).toBe(room > 0 ? true : undefined);
    }
  });

  test.runIf(isArcConsistent)('propagates exactly the inputs that no longer fit', () => {
    for (const { recorder, chosen, others, room } of everyCase()) {
      if (room <= 0) continue;
      const known = recorder.propagate(chosen.map(({ lit }) => lit))!;
      const excluded = others.filter(({ lit }) => known.has(lit ^ 1));
      expect(excluded).toEqual(others.filter(({ weight }) => weight >= room));
    }
  });
});

test('a totalizer adds no clause twice when its count is raised', () => {
  const clauseCountAfter = (counts: number[]) => {
    const recorder = new Recorder(6);
    const totalizer = new Totalizer(recorder, [0, 2, 4, 6, 8, 10]);
    for (const count of counts) totalizer.atLeast(count);
    return recorder.clauses.length;
  };
  expect(clauseCountAfter([1, 2, 2, 4, 3])).toBe(clauseCountAfter([4]));
  expect(clauseCountAfter([2])).toBeLessThan(clauseCountAfter([4]));
});

test('a plan knows its size, and is refused one clause below it', () => {
  const terms = termsOf([2, 5, 2, 1, 3, 5]);
  const plan = planSum(terms, 9, Infinity)!;
  const recorder = new Recorder(terms.length);
  encodeSum(recorder, plan);
  expect(recorder.clauses).toHaveLength(plan.clauseCount);
  expect(planSum(terms, 9, plan.clauseCount)).toEqual(plan);
  expect(planSum(terms, 9, plan.clauseCount - 1)).toBeUndefined();
});

test('a watchdog counts a group of exclusive inputs as one', () => {
  const terms = termsOf([7, 5, 6, 3, 3, 2]);
  const groups = [terms.slice(0, 3), terms.slice(4)].map((group) => group.map(({ lit }) => lit));
  let cases = 0;
  for (let bound = 1; bound <= total(terms); bound++) {
    const recorder = new Recorder(terms.length);
    watchdogWith(3, groups)(recorder, terms, bound);
    for (let bits = 0; bits < 2 ** terms.length; bits++) {
      const facts = terms.map(({ lit }, i) => (bits & (1 << i) ? lit : lit ^ 1));
      if (groups.some((group) => group.filter((lit) => facts.includes(lit)).length > 1)) continue;
      const weight = total(terms.filter(({ lit }) => facts.includes(lit)));
      const known = recorder.propagate(facts);
      expect(known && recorder.isSatisfiedBy(known)).toBe(weight < bound ? true : undefined);
      cases++;
    }
  }
  expect(cases).toBe(total(terms) * 4 * 2 * 3);
});
