/** The stack on which a `pol` line is worked out. */
import { InputError } from '../../../shared/base/errors.js';
import { type Constraint, Sum } from './constraint.js';

const NOWHERE = -1;

export class Calculator {
  private readonly stack: Constraint[] = [];
  private readonly sum = new Sum();
  /** The place on the stack whose value is in `sum`, so that a long sum takes linear time. */
  private summed = NOWHERE;

  push(constraint: Constraint): void {
    this.stack.push(constraint);
  }

  pop(): Constraint {
    if (this.summed === this.top()) this.settle();
    return this.stack.pop()!;
  }

  add(): void {
    const right = this.pop();
    const left = this.top();
    if (this.summed !== left) {
      this.settle();
      this.sum.add(this.stack[left]);
      this.summed = left;
    }
    this.sum.add(right);
  }

  result(): Constraint {
    const result = this.pop();
    if (this.stack.length > 0) throw new InputError('the line leaves more than one constraint');
    return result;
  }

  private top(): number {
    if (this.stack.length === 0) throw new InputError('the line lacks a constraint to work on');
    return this.stack.length - 1;
  }

  private settle(): void {
    if (this.summed !== NOWHERE) this.stack[this.summed] = this.sum.take();
    this.summed = NOWHERE;
  }
}
