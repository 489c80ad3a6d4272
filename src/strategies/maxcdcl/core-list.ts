import { withCapacity } from '../../shared/base/arrays.js';
import type { Lit } from '../../shared/problem/literals.js';

const INITIAL_CAPACITY = 64;

/**
 * Local cores, packed end to end. Core c claims: while all its reason literals are false, the
 * shares of its falsified members add up to `weights[c]` or more. Members and reasons are appended
 * to the open core, the one after the last, until `close`.
 */
export class CoreList {
  count = 0;
  /** 0 for a core that counts for nothing, such as one that a later core has absorbed. */
  weights = new Float64Array(INITIAL_CAPACITY);

  memberStarts = new Int32Array(INITIAL_CAPACITY);
  memberEnd = 0;
  /** Soft literals. */
  members = new Int32Array(INITIAL_CAPACITY);
  /** By position in `members`: the part of that literal's weight that is locked in the core. */
  shares = new Float64Array(INITIAL_CAPACITY);

  reasonStarts = new Int32Array(INITIAL_CAPACITY);
  reasonEnd = 0;
  reasons = new Int32Array(INITIAL_CAPACITY);

  clear(): void {
    this.count = this.memberEnd = this.reasonEnd = 0;
  }

  addMember(lit: Lit, share: number): void {
    if (this.memberEnd === this.members.length) {
      this.members = withCapacity(this.members, this.memberEnd + 1);
      this.shares = withCapacity(this.shares, this.memberEnd + 1);
    }
    this.members[this.memberEnd] = lit;
    this.shares[this.memberEnd++] = share;
  }

  addReason(lit: Lit): void {
    if (this.reasonEnd === this.reasons.length) {
      this.reasons = withCapacity(this.reasons, this.reasonEnd + 1);
    }
    this.reasons[this.reasonEnd++] = lit;
  }

  close(weight: number): void {
    const next = ++this.count;
    if (next === this.weights.length) {
      this.weights = withCapacity(this.weights, next + 1);
      this.memberStarts = withCapacity(this.memberStarts, next + 1);
      this.reasonStarts = withCapacity(this.reasonStarts, next + 1);
    }
    this.weights[next - 1] = weight;
    this.memberStarts[next] = this.memberEnd;
    this.reasonStarts[next] = this.reasonEnd;
  }
}
