/** Hard constraints that belong to one question, and not to the model. */
import { isInRange, toVariables, type Value } from '../formats/named-values.js';
import { Circuit, NEVER, type Ref } from '../shared/problem/circuit.js';
import type { Constraint, Instance, Theory } from '../shared/problem/instance.js';
import { type Assignment, negate, type Var } from '../shared/problem/literals.js';

/** The theory with more hard constraints at its end. */
export function restricted<Base extends Theory>(
  theory: Base,
  state: (circuit: Circuit) => Pick<Constraint, 'root' | 'label'>[],
): Base {
  const circuit = new Circuit(theory.gates);
  const added = state(circuit).map((own): Constraint => ({ ...own, weight: 'hard' }));
  return { ...theory, gates: circuit.gates, constraints: theory.constraints.concat(added) };
}

const allHold = (circuit: Circuit, values: Iterable<readonly [Var, number]>): Ref =>
  circuit.and(Array.from(values, ([variable, value]) => circuit.variable(variable) ^ (1 - value)));

/** Adds one constraint for each assumption, with the variable's name as its label. */
export function assuming(instance: Instance, assumptions: ReadonlyMap<string, Value>): Instance {
  if (assumptions.size === 0) return instance;
  const names = instance.names!;
  return restricted(instance, (circuit) =>
    Array.from(assumptions, ([name, value]) => ({
      root: isInRange(names.get(name)!, value)
        ? allHold(circuit, toVariables(names, new Map([[name, value]])))
        : NEVER,
      label: name,
    })),
  );
}

/** Rules out every model that agrees with this one on `variables`. */
export const excluding = (
  instance: Instance,
  model: Assignment,
  variables: readonly Var[],
): Instance =>
  restricted(instance, (circuit) => {
    const values = variables.map((variable) => [variable, model[variable]] as const);
    return [{ root: negate(allHold(circuit, values)), label: 'an earlier answer' }];
  });
