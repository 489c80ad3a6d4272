import { CLAUSAL_FORMS } from '../encodings/clausal-form-names.js';
import { expected } from '../formats/build-formula.js';
import type { Source } from '../formats/byte-source.js';
import { type Input, type ReadOptions, readWith, refuseInput } from '../formats/input.js';
import { InstanceBuilder } from '../formats/instance-builder.js';
import { toVariables } from '../formats/named-values.js';
import { parseStatements } from '../formats/read-instance.js';
import { locating, quote } from '../formats/words.js';
import { Run, type RunOptions } from '../portfolio/run.js';
import { unknownName } from '../shared/base/suggest.js';
import { inTurns } from '../shared/base/turns.js';
import type { Instance } from '../shared/problem/instance.js';
import { variablesOf } from '../shared/problem/integer.js';
import type { AnyInteger, ModelAnswer, ModelOptions, SolutionsOptions } from './api.js';
import type { WishOptions } from './api.js';
import { convertInstance } from './conversion.js';
import { checkFormula, type Compound, depthOf, isName, type Numeric } from './expression.js';
import { type Quantity, toDecimal } from './expression.js';
import { forMinSat } from './objective.js';
import { ask, askInOrder, Memory, type Question, type Reply } from './question.js';
import { ReadBack, toValues, toWhole, unknownNamed } from './read-back.js';
import { ModelScope } from './scope.js';

const FORMATS = ['text', 'wcnf', 'opb'] as const;

interface Inquiry<Name extends string, Integer extends string> {
  readonly instance: Instance;
  readonly question: Question;
  readonly runOptions: RunOptions;
  readonly answerOf: (reply: Reply) => Promise<ModelAnswer<Name, Integer>>;
}

/** Lets `readModel`, and nothing else, start a model from what it has read. */
let modelOver: (builder: InstanceBuilder) => Model;

/**
 * Constraints over named variables. Give the names of the Booleans and of the integers as types to
 * have the compiler check them.
 */
export class Model<Name extends string = string, Integer extends string = AnyInteger<Name>> {
  private scope = new ModelScope(new InstanceBuilder());
  /** Undefined before the first solve, and while a solve has it. */
  private memory: Memory | undefined;

  static {
    modelOver = (builder) => Object.assign(new Model(), { scope: new ModelScope(builder) });
  }

  /** Declares an integer, before its first use. Every other name is a Boolean variable. */
  int(name: Integer, min: number | bigint, max: number | bigint): this {
    if (!isName(name)) throw expected('the name of an integer', name);
    return this.state(name, ({ builder }) => {
      builder.declareInteger(name, toWhole(min), toWhole(max));
    });
  }

  /** Adds a constraint that must hold. */
  hard(formula: Name | Compound<Name | Integer>, label: string = this.nextLabel): this {
    return this.state(label, ({ builder, refOf }) => {
      checkFormula(formula);
      builder.add(refOf(formula), 'hard', label);
    });
  }

  /** Adds a constraint that costs `weight` if it does not hold. The weight may be negative. */
  soft(
    weight: Numeric,
    formula: Name | Compound<Name | Integer>,
    labelOrOptions: string | WishOptions = {},
  ): this {
    const options = typeof labelOrOptions === 'string' ? { label: labelOrOptions } : labelOrOptions;
    const level = levelIn(options, ['label', 'rank']);
    const { label = this.nextLabel } = options;
    return this.state(label, ({ builder, refOf }) => {
      const decimal = toDecimal(weight);
      checkFormula(formula);
      builder.add(refOf(formula), decimal, label, level);
      if (builder.goal === 'none') builder.goal = 'wishes';
    });
  }

  /** Adds `quantity` to the cost. */
  minimize(quantity: Quantity<Name | Integer>, options: Pick<WishOptions, 'rank'> = {}): this {
    const level = levelIn(options, ['rank']);
    return this.state('minimize', ({ builder, sumOf }) => {
      depthOf(quantity);
      builder.minimize(sumOf(quantity), 'minimize', level);
      if (builder.goal === 'none') builder.goal = 'wishes';
    });
  }

  /** Solves what has been added so far. More may be added, and the next solve builds on this one. */
  async solve(options: ModelOptions<Name, Integer> = {}): Promise<ModelAnswer<Name, Integer>> {
    const { instance, question, runOptions, answerOf } = this.inquire(options);
    return Run.within(runOptions, async (run) => {
      if (options.minsat) return answerOf(await ask(run, instance, question));
      const memory = this.memory ?? new Memory();
      this.memory = undefined;
      const reply = await ask(run, instance, question, memory);
      this.memory = memory;
      return answerOf(reply);
    });
  }

  /**
   * The solutions in order of cost, each found when it is asked for. If a limit ends the list early,
   * its last entry has the status `feasible` or `unknown`.
   */
  async *solutions(
    options: SolutionsOptions<Name, Integer> = {},
  ): AsyncGenerator<ModelAnswer<Name, Integer>, void> {
    const { distinct, ...rest } = options;
    const { instance, question, runOptions, answerOf } = this.inquire({ ...rest, explain: false });
    if (distinct !== undefined && !Array.isArray(distinct))
      throw expected('an array of names', distinct);
    const variables = distinct?.flatMap((name: string) =>
      variablesOf(unknownNamed(instance.names!, name)),
    );
    const run = new Run(runOptions);
    try {
      for await (const reply of askInOrder(run, instance, question, variables)) {
        if (reply.status !== 'unsatisfiable') yield await answerOf(reply);
      }
    } finally {
      run.close();
    }
  }

  /** The model as the content of a file. Its comments say how costs and variables correspond. */
  async export(format: (typeof FORMATS)[number]): Promise<string> {
    if (!FORMATS.includes(format)) throw unknownName('format', format, FORMATS);
    const target = format === 'wcnf' ? 'new' : format;
    const pieces = await convertInstance(this.scope.builder.build(), target, 'tseitin', () => {});
    return [...pieces].join('');
  }

  private get nextLabel(): string {
    return `constraint ${this.scope.builder.constraintCount + 1}`;
  }

  /** Post: after an error in the arguments, no constraint has been added. */
  private state(label: string, add: (scope: ModelScope) => void): this {
    if (typeof label !== 'string') throw expected('a label, which is text', label);
    locating(
      () => quote(label),
      () => add(this.scope),
    );
    return this;
  }

  private inquire(options: ModelOptions<Name, Integer>): Inquiry<Name, Integer> {
    const { clausalForm = 'tseitin', minsat, explain = true, ...others } = options;
    const { start, assumptions = {}, onProgress, ...runOptions } = others;
    if (!CLAUSAL_FORMS.includes(clausalForm)) {
      throw unknownName('clausal form', clausalForm, CLAUSAL_FORMS);
    }
    const stated = this.scope.builder.build();
    const instance = minsat ? forMinSat(stated) : stated;
    const names = instance.names!;
    const readBack = new ReadBack(instance);
    const question: Question = {
      clausalForm,
      explain,
      hint: start === undefined ? undefined : toVariables(names, toValues(names, 'start', start)),
      assumptions: toValues(names, 'assumptions', assumptions),
      onProgress: onProgress && ((progress) => onProgress(readBack.progress(progress))),
    };
    const answerOf = async (reply: Reply): Promise<ModelAnswer<Name, Integer>> =>
      (await inTurns(readBack.result(reply))) as ModelAnswer<Name, Integer>;
    return { instance, question, runOptions, answerOf };
  }
}

function levelIn(options: WishOptions, known: readonly string[]): number {
  if (typeof options !== 'object' || options === null) {
    throw expected(
      `${known.includes('label') ? 'a label, which is text, or ' : ''}{ rank }`,
      options,
    );
  }
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray !== undefined) throw unknownName('option', stray, known);
  const { rank = 0 } = options;
  if (!Number.isSafeInteger(rank)) throw expected('a whole number as the rank', rank);
  return rank;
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
