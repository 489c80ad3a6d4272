/** A tableau as indented text. */
import { ALWAYS, type Gate, NEVER, type Ref } from '../../shared/problem/circuit.js';
import { opposite } from '../../shared/problem/inequality.js';
import type { Theory, WeightedFormula } from '../../shared/problem/instance.js';
import type { Var } from '../../shared/problem/literals.js';
import { Tableau } from './tableau.js';

export interface Printing {
  readonly bounding: boolean;
  readonly lemmas: boolean;
  nameOf(variable: Var): string;
  formatWeight(weight: bigint): string;
}

/** A formula is cut off here, since one with shared parts can be exponentially long. */
const MOST_PRINTED_PARTS = 200;

/** Yields lines, and returns the cost of the tableau, or undefined if every branch is closed. */
export function* printTableau(
  theory: Theory<WeightedFormula>,
  printing: Printing,
): Generator<string, bigint | undefined, void> {
  const tableau = new Tableau(theory);
  const show = ({ root, weight }: WeightedFormula): string => {
    const label = weight === 'hard' ? weight : printing.formatWeight(weight);
    return `${label}: ${formatFormula(tableau.circuit.gates, root, printing)}`;
  };
  let best: bigint | undefined;
  const isTooCostly = (cost: bigint): boolean =>
    printing.bounding && best !== undefined && cost >= best;

  for (const { branch, end } of tableau.grow({ lemmas: printing.lemmas, isTooCostly })) {
    const { depth, nodes, premise, cost } = branch;
    const lines = nodes.map(show);
    if (premise) {
      lines.push(
        `${tableau.circuit.partsOf(premise.root)!.isConjunction ? 'α' : 'β'} ${show(premise)}`,
      );
    } else {
      lines.push(end === 'closed' ? end : `${end}, cost ${printing.formatWeight(cost)}`);
    }
    for (const [i, line] of lines.entries()) {
      yield depth === 0 ? line : `${'  '.repeat(depth - 1)}${i === 0 ? '-' : ' '} ${line}`;
    }
    if (end === 'saturated' && (best === undefined || cost < best)) best = cost;
  }
  return best;
}

/** Negations are pushed down to the variables. The recursion ends with the printed parts. */
function formatFormula(gates: readonly Gate[], root: Ref, printing: Printing): string {
  if (root === ALWAYS || root === NEVER) return root === NEVER ? '□' : '⊤';
  let partCount = 0;
  const format = (ref: Ref, isInner: boolean): string => {
    const gate = gates[ref >> 1];
    const sign = ref & 1;
    if (gate.kind === 'variable') return `${sign ? '!' : ''}${printing.nameOf(gate.variable)}`;
    if (++partCount > MOST_PRINTED_PARTS) return '...';
    let text: string;
    if (gate.kind === 'linear') {
      const { inputs, coefficients, bound } = sign ? opposite(gate) : gate;
      const terms = inputs.map((input, i) => `${coefficients[i]} ${format(input, true)}`);
      text = `${terms.join(' + ')} >= ${bound}`;
    } else if (gate.kind === 'xor') {
      const [a, b] = gate.inputs;
      text = `${format(a & ~1, true)} ${(a ^ b ^ sign) & 1 ? '<->' : '^'} ${format(b & ~1, true)}`;
    } else {
      text = gate.inputs.map((input) => format(input ^ sign, true)).join(sign ? ' | ' : ' & ');
    }
    return isInner ? `(${text})` : text;
  };
  return format(root, false);
}
