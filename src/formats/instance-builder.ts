import { type Decimal, inUnits, mostPlaces, whole } from '../shared/base/decimal.js';
import { InputError } from '../shared/base/errors.js';
import { overBits, staysInRange } from '../shared/problem/arithmetic.js';
import { Circuit, MAX_GATES, NEVER, type Ref } from '../shared/problem/circuit.js';
import type { Constraint, Goal, Instance, RankedSum } from '../shared/problem/instance.js';
import { bitCountFor, MAX_INTEGER, type Unknown } from '../shared/problem/integer.js';
import { negate, type Var } from '../shared/problem/literals.js';
import { MAX_RANKS, rankingOf } from '../shared/problem/ranking.js';
import { constantSum, type Sum, sumOfOne } from '../shared/problem/sum.js';
import { pastLimit } from './formula-builder.js';
import { quote } from './words.js';

interface Entry extends Omit<Constraint, 'weight'> {
  readonly weight: Decimal | 'hard';
}

/** Collects names and constraints. Its errors give the cause only: the caller knows the place. */
export class InstanceBuilder {
  readonly circuit = new Circuit();
  goal: Goal = 'wishes';
  varCount = 0;
  /** Those that were stated as such. */
  constraintCount = 0;
  private readonly names = new Map<string, Unknown>();
  private readonly entries: Entry[] = [];
  private readonly sums: RankedSum[] = [];
  private readonly levels = new Set<number>();

  /** A new name is a Boolean variable. Variables are numbered in the order of their first use. */
  declare(name: string): Unknown {
    let unknown = this.names.get(name);
    if (unknown === undefined) this.names.set(name, (unknown = this.newVariable()));
    return unknown;
  }

  declareInteger(name: string, min: bigint, max: bigint): void {
    if (this.names.has(name)) {
      throw new InputError(
        `${quote(name)} is in use already. Declare an integer once, before its first use`,
      );
    }
    if (min > max) throw new InputError(`the range ${min}..${max} is empty`);
    if (min < -MAX_INTEGER || max > MAX_INTEGER) {
      throw pastLimit('the size of an integer', MAX_INTEGER);
    }
    const bits = Array.from({ length: bitCountFor(max - min) }, () => this.newVariable());
    const integer = { min, max, bits };
    this.names.set(name, integer);
    const root = staysInRange(this.circuit, integer);
    this.push({ root, weight: 'hard', label: `the range of ${name}`, origin: 'range' });
  }

  isInteger(name: string): boolean {
    return typeof this.names.get(name) === 'object';
  }

  /** The name as a formula. */
  variable(name: string): Ref {
    const unknown = this.declare(name);
    if (typeof unknown === 'number') return this.circuit.variable(unknown);
    throw new InputError(`${quote(name)} is an integer, not a formula. Compare it with something`);
  }

  /** The name as a sum. */
  quantity(name: string): Sum {
    const unknown = this.declare(name);
    if (typeof unknown === 'number') return sumOfOne(this.circuit.variable(unknown));
    return unknown.bits.length > 0 ? sumOfOne(unknown) : constantSum(whole(unknown.min));
  }

  add(root: Ref, weight: Decimal | 'hard', label: string, level = 0): void {
    this.push({ root, weight, label, level, position: this.constraintCount + 1 });
    this.constraintCount++;
  }

  /** As in MiniMaxSat, a term c·x becomes the soft constraint "not x" with the weight c. */
  minimize(sum: Sum, label: string, level = 0): void {
    const { inputs, coefficients, bound } = overBits(this.circuit, { ...sum, bound: 0n });
    const charge = (root: Ref, units: bigint): void =>
      this.push({ root, weight: { units, places: sum.places }, label, level, origin: 'sum' });
    charge(NEVER, sum.constant - bound);
    inputs.forEach((input, i) => charge(negate(input), coefficients[i]));
    this.sums.push({ sum, level });
  }

  /** A snapshot: more may be added afterwards. */
  build(): Instance {
    const { entries, varCount, goal } = this;
    const wishes = entries.filter((entry): entry is Entry & { weight: Decimal } => {
      return entry.weight !== 'hard';
    });
    const places = mostPlaces(wishes.map(({ weight }) => weight));
    const ranking = rankingOf(
      wishes.map(({ level = 0, weight }) => ({ level, weight: inUnits(weight, places) })),
    );
    const units = new Map(ranking.map(({ level, unit }) => [level, unit]));
    const constraints = entries.map((entry): Constraint => {
      const { weight, level = 0 } = entry;
      if (weight === 'hard') return entry as Entry & { weight: 'hard' };
      return { ...entry, weight: inUnits(weight, places) * units.get(level)! };
    });
    const [names, gates, sums] = [new Map(this.names), [...this.circuit.gates], [...this.sums]];
    return { varCount, names, gates, constraints, places, goal, ranking, sums };
  }

  private newVariable(): Var {
    if (this.varCount === MAX_GATES) throw pastLimit('the number of variables', MAX_GATES);
    return this.varCount++;
  }

  private push(entry: Entry): void {
    const { weight, level = 0 } = entry;
    if (this.entries.length === MAX_GATES) throw pastLimit('the number of constraints', MAX_GATES);
    if (weight !== 'hard' && !this.levels.has(level)) {
      if (this.levels.size === MAX_RANKS) throw pastLimit('the number of ranks', MAX_RANKS);
      this.levels.add(level);
    }
    this.entries.push(entry);
  }
}
