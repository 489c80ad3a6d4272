import { formatDecimal } from '../shared/base/decimal.js';
import { assess, type Instance } from '../shared/problem/instance.js';
import { positive } from '../shared/problem/literals.js';
import type { Subject } from './notation.js';

export function instanceSubject(instance: Instance): Subject {
  const { goal, names, varCount, gates, places, constraints } = instance;
  return {
    goal,
    names,
    varCount,
    lits: Int32Array.from(
      gates.flatMap((gate) => (gate.kind === 'variable' ? positive(gate.variable) : [])),
    ),
    formatCost: (cost) => formatDecimal(goal === 'max' ? -cost : cost, places),
    evaluate: (model) => assess(instance, model),
    labelOf: (index) => constraints[index].label,
  };
}
