/** Reads the lines of a VeriPB proof, as far as we write them, and hands them to the rules. */
import { InputError } from '../../../shared/base/errors.js';
import type { Formula } from '../../../shared/problem/formula.js';
import type { Assignment, Lit } from '../../../shared/problem/literals.js';
import { type Verdict, VERIPB_HEADER } from '../format.js';
import { Calculator } from './calculator.js';
import { type Constraint, divided, multiplied, saturated, Sum } from './constraint.js';
import { FieldReader } from './fields.js';
import type { Int } from './integers.js';
import { type Conclusion, Rules } from './rules.js';

export class VeriPbChecker extends FieldReader<Verdict> {
  private readonly rules: Rules;
  private readonly sum = new Sum();
  private readonly calculator = new Calculator();
  private lineCount = 0;
  private conclusion: Conclusion | undefined;

  constructor(
    private readonly formula: Formula,
    name: string,
  ) {
    const rules = new Rules(formula);
    super(name, rules.xCount);
    this.rules = rules;
  }

  protected onFields(): void {
    if (this.conclusion) throw this.unexpected('nothing after the conclusion');
    this.lineCount++;
    if (this.lineCount === 1) this.readHeader();
    else if (this.lineCount === 2) this.readFormulaLine();
    else this.applyStep();
  }

  protected onEnd(): Verdict {
    if (this.conclusion) return { ...this.conclusion, steps: this.lineCount - 3 };
    throw new InputError('the proof is cut off: it has no "c" or "i" line');
  }

  private readHeader(): void {
    for (const word of VERIPB_HEADER.split(' ')) this.demand(word, `the header "${VERIPB_HEADER}"`);
  }

  private readFormulaLine(): void {
    this.demand('f');
    const { clauseCount } = this.formula;
    const stated = this.integer('the number of clauses');
    if (stated !== clauseCount) {
      throw new InputError(`the proof is of ${stated} clauses, but the formula has ${clauseCount}`);
    }
    this.rules.loadFormula();
  }

  private applyStep(): void {
    const { rules } = this;
    if (this.accepts('rup')) rules.addByPropagation(this.constraint());
    else if (this.accepts('pol')) rules.database.add(this.calculation());
    else if (this.accepts('red')) rules.addByRedundance(this.constraint(), this.witness());
    else if (this.accepts('del')) this.deleteConstraints();
    else if (this.accepts('o')) rules.addModel(this.model());
    else if (this.accepts('c')) this.conclusion = rules.concludeContradiction(this.id());
    else if (this.accepts('i')) this.conclusion = rules.concludeBound(this.id(), this.constraint());
    else throw this.unexpected('a line that starts with rup, pol, red, del, o, c or i');
  }

  private deleteConstraints(): void {
    this.demand('id');
    while (this.hasField()) this.rules.database.delete(this.id());
  }

  private id(): number {
    return Number(this.integer('the number of a constraint'));
  }

  private literal(): Lit {
    return this.rules.literalOf(this.literalName());
  }

  private constraint(): Constraint {
    const { sum } = this;
    while (!this.accepts('>=')) sum.addTerm(this.integer('a coefficient or ">="'), this.literal());
    sum.addDegree(this.integer('a degree'));
    this.demand(';');
    return sum.take();
  }

  /** A variable and its value, as the literal that this makes true. */
  private witness(): Lit {
    const variable = this.literal();
    const value = this.integer('0 or 1');
    if (variable & 1 || (value !== 0 && value !== 1)) {
      throw new InputError('a witness is a variable, and then 0 or 1');
    }
    return variable ^ (1 - value);
  }

  /** The cost is worked out from the formula's own variables, so the others are passed over. */
  private model(): Assignment {
    const model = new Uint8Array(this.formula.varCount);
    while (this.hasField()) {
      const name = this.literalName();
      if (name >> 1 < model.length) model[name >> 1] = 1 - (name & 1);
    }
    return model;
  }

  private calculation(): Constraint {
    const { calculator } = this;
    while (this.hasField()) {
      if (this.accepts('+')) calculator.add();
      else if (this.accepts('s')) calculator.push(saturated(calculator.pop()));
      else if (this.hasName()) calculator.push({ lits: [this.literal()], coefs: [1], degree: 0 });
      else calculator.push(this.afterInteger(this.integer('an integer, a literal, "+" or "s"')));
    }
    return calculator.result();
  }

  /** What follows an integer says whether it is a factor, a divisor or a constraint. */
  private afterInteger(value: Int): Constraint {
    const scale = this.accepts('*') ? multiplied : this.accepts('d') ? divided : undefined;
    if (!scale) return this.rules.database.get(Number(value));
    if (value <= 0) throw new InputError(`a factor or divisor must be positive, not ${value}`);
    return scale(this.calculator.pop(), value);
  }
}
