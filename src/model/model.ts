import { CLAUSAL_FORMS, type ClausalForm } from '../encodings/clausal-form-names.js';
import { expected } from '../formats/build-formula.js';
import type { Source } from '../formats/byte-source.js';
import { type Input, type ReadOptions, readWith, refuseInput } from '../formats/input.js';
import { InstanceBuilder } from '../formats/instance-builder.js';
import { parseStatements } from '../formats/read-instance.js';
import { instanceSubject } from '../formats/instance-subject.js';
import { locating, quote } from '../formats/words.js';
import type { Progress, SolveOptions, SolveResult } from '../portfolio/api.js';
import { Run } from '../portfolio/run.js';
import type { Ref } from '../shared/problem/circuit.js';
import { InputError } from '../shared/base/errors.js';
import { unknownName } from '../shared/base/suggest.js';
import { type Compound, depthOf, type Expression, type Numeric, toDecimal } from './expression.js';
import { explainConflict } from './explain.js';
import { forMinSat } from './objective.js';
import { stateTheory } from './state-theory.js';

export interface ModelOptions extends Omit<SolveOptions, 'start' | 'onProgress'> {
  /** How formulas become clauses. The default is `tseitin`; the optimum is the same in all. */
  readonly clausalForm?: ClausalForm;
  /** Minimise the weight of the soft constraints that hold. */
  readonly minsat?: boolean;
  /** Whether to look for a `conflict` if there is no model. The default is true. */
  readonly explain?: boolean;
  readonly onProgress?: (progress: ModelProgress) => void;
}

export interface ModelProgress extends Pick<Progress, 'foundBy' | 'seconds' | 'engines'> {
  /** An exact decimal, such as `'-1.75'`; null while there is no model. */
  readonly cost: string | null;
  /** No model is better than this. */
  readonly bound: string;
}

export interface ModelResult<Name extends string = string>
  extends ModelProgress, Pick<SolveResult, 'status' | 'provedBy' | 'warnings'> {
  readonly values: Readonly<Record<Name, boolean>> | null;
  /** The labels of the soft constraints whose weights make up the cost. */
  readonly givenUp: readonly string[];
  /** If there is no model: the labels of hard constraints that conflict, none of them spare. */
  readonly conflict: readonly string[] | null;
}

/** Lets `readModel`, and nothing else, start a model from what it has read. */
let modelOver: (builder: InstanceBuilder) => Model;

/** Constraints over named variables. Give `Name` to have the compiler check the names. */
export class Model<Name extends string = string> {
  private builder = new InstanceBuilder();
  private readonly refs = new WeakMap<Compound, Ref>();

  static {
    modelOver = (builder) => Object.assign(new Model(), { builder });
  }

  /** Adds a constraint that must hold. */
  hard(formula: Expression<Name>, label?: string): this {
    return this.add(formula, () => 'hard', label);
  }

  /** Adds a constraint that costs `weight` if it does not hold. The weight may be negative. */
  soft(weight: Numeric, formula: Expression<Name>, label?: string): this {
    this.add(formula, () => toDecimal(weight), label);
    if (this.builder.goal === 'none') this.builder.goal = 'wishes';
    return this;
  }

  /** Solves the constraints that have been added so far. More may be added afterwards. */
  async solve(options: ModelOptions = {}): Promise<ModelResult<Name>> {
    const { clausalForm = 'tseitin', minsat, explain = true, onProgress, ...rest } = options;
    if (!CLAUSAL_FORMS.includes(clausalForm)) {
      throw unknownName('clausal form', clausalForm, CLAUSAL_FORMS);
    }
    if ('start' in rest) throw new InputError('a Model takes no model to start from');
    const instance = minsat ? forMinSat(this.builder.build()) : this.builder.build();
    const subject = instanceSubject(instance);
    const restated = ({
      cost,
      lowerBound,
      foundBy,
      seconds,
      engines,
    }: Progress): ModelProgress => ({
      cost: cost === null ? null : subject.formatCost(cost),
      bound: subject.formatCost(lowerBound),
      foundBy,
      seconds,
      engines,
    });

    const { result, conflict, warnings } = await Run.within(rest, async (run) => {
      const result = await run.solve(stateTheory(instance, { clausalForm }), {
        onProgress: onProgress && ((progress) => onProgress(restated(progress))),
      });
      const isExplained = explain && result.status === 'unsatisfiable';
      const conflict = isExplained ? await explainConflict(run, instance) : null;
      return { result, conflict, warnings: run.allWarnings };
    });
    const { status, provedBy, model, falsified } = result;
    const labelAt = (position: number): string => subject.labelOf(position - 1);
    const values = model && instance.names!.map((name, variable) => [name, model[variable] === 1]);
    return {
      status,
      ...restated(result),
      values: values && (Object.fromEntries(values) as Record<Name, boolean>),
      givenUp: instance.goal === 'wishes' ? falsified.map(labelAt) : [],
      conflict: conflict && conflict.map(labelAt),
      provedBy,
      warnings,
    };
  }

  /** Post: after an error in the arguments, the model is as it was. */
  private add(
    formula: Expression,
    readWeight: () => Parameters<InstanceBuilder['add']>[1],
    label = `constraint ${this.builder.constraintCount + 1}`,
  ): this {
    if (typeof label !== 'string') throw expected('a label, which is text', label);
    locating(
      () => quote(label),
      () => {
        const weight = readWeight();
        depthOf(formula);
        this.builder.add(this.refOf(formula), weight, label);
      },
    );
    return this;
  }

  /** Recurses no deeper than a formula may nest. */
  private refOf(formula: Expression): Ref {
    if (typeof formula === 'string') return this.builder.variable(formula);
    let ref = this.refs.get(formula);
    if (ref === undefined) {
      const inputs: Ref[] = [];
      for (const operand of formula.operands) inputs.push(this.refOf(operand));
      ref = formula.toGate(this.builder.circuit, inputs);
      this.refs.set(formula, ref);
    }
    return ref;
  }
}

/**
 * Reads a model in text, OPB or WBO, plain or compressed, from a file or a stream.
 * Rejects with an `InputError` that names the input, the line and the cause.
 */
export const readModel = (source: Source, options: ReadOptions = {}): Promise<Model> =>
  readWith(parseModel, source, options);

async function parseModel(input: Input, onWarning: (message: string) => void): Promise<Model> {
  if (input.format !== 'wcnf') return modelOver(await parseStatements(input, onWarning));
  return refuseInput(input, 'this starts like neither a model nor OPB. For WCNF, call readFormula');
}
