import { Circuit, MAX_GATES, type Ref } from '../shared/problem/circuit.js';
import { type Decimal, inUnits, mostPlaces } from '../shared/base/decimal.js';
import type { Goal, Instance } from '../shared/problem/instance.js';
import type { Var } from '../shared/problem/literals.js';
import { pastLimit } from './formula-builder.js';

interface Entry {
  readonly root: Ref;
  readonly weight: Decimal | 'hard';
  readonly label: string;
}

/** Collects names and constraints. Its errors give the cause only: the caller knows the place. */
export class InstanceBuilder {
  readonly circuit = new Circuit();
  goal: Goal = 'wishes';
  private readonly variables = new Map<string, Var>();
  private readonly entries: Entry[] = [];

  get varCount(): number {
    return this.variables.size;
  }

  get constraintCount(): number {
    return this.entries.length;
  }

  /** Variables are numbered in the order in which they are first declared. */
  declare(name: string): Var {
    if (!this.variables.has(name)) {
      if (this.varCount === MAX_GATES) throw pastLimit('the number of variables', MAX_GATES);
      this.variables.set(name, this.varCount);
    }
    return this.variables.get(name)!;
  }

  variable(name: string): Ref {
    return this.circuit.variable(this.declare(name));
  }

  add(root: Ref, weight: Decimal | 'hard', label: string): void {
    if (this.entries.length === MAX_GATES) throw pastLimit('the number of constraints', MAX_GATES);
    this.entries.push({ root, weight, label });
  }

  /** A snapshot: more may be added afterwards. */
  build(): Instance {
    const { entries, goal } = this;
    const places = mostPlaces(entries.flatMap(({ weight }) => (weight === 'hard' ? [] : weight)));
    return {
      varCount: this.varCount,
      names: [...this.variables.keys()],
      gates: [...this.circuit.gates],
      constraints: entries.map(({ root, weight, label }) => ({
        root,
        weight: weight === 'hard' ? weight : inUnits(weight, places),
        label,
      })),
      places,
      goal,
    };
  }
}
