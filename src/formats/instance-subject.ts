import { formatDecimal } from '../shared/base/decimal.js';
import { assess, type Instance } from '../shared/problem/instance.js';
import { positive } from '../shared/problem/literals.js';
import { costsByRank } from '../shared/problem/ranking.js';
import type { Subject } from './notation.js';

export function instanceSubject(instance: Instance): Subject {
  const { goal, names, varCount, gates, places, constraints, ranking } = instance;
  const format = (cost: bigint): string => formatDecimal(goal === 'max' ? -cost : cost, places);
  return {
    goal,
    names,
    varCount,
    rankCount: ranking.length,
    get lits() {
      const used = gates.filter((gate) => gate.kind === 'variable');
      return Int32Array.from(used, ({ variable }) => positive(variable));
    },
    formatCost: (cost) => costsByRank(ranking, cost).map(format).join(' '),
    evaluate: (model) => assess(instance, model),
    labelOf: (index) => constraints[index].label,
    isWish: (index) => goal === 'wishes' && constraints[index].origin === undefined,
    positionOf: (index) => constraints[index].position ?? index + 1,
  };
}
