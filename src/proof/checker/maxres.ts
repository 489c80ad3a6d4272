/** Checks a max-resolution proof line by line. It trusts the formula's reader and the ledger, and nothing else. */
import { InputError } from '../../shared/base/errors.js';
import { evaluate } from '../../shared/problem/formula.js';
import { type Assignment, varOf } from '../../shared/problem/literals.js';
import {
  FORMAT_NAME,
  FORMAT_VERSION,
  PROOF_SYSTEMS,
  type ProofSystem,
  type Verdict,
} from './format.js';
import type { Ledger } from './ledger.js';
import { expected, LineReader } from './lines.js';
import type { Weight } from './weights.js';

const HEADER = `the header "p ${FORMAT_NAME} ${FORMAT_VERSION}"`;

export class Checker extends LineReader<Verdict> {
  private hasHeader = false;
  private steps = 0;
  private model: Assignment | undefined;
  private verdict: Verdict | undefined;

  constructor(
    private readonly ledger: Ledger,
    name: string,
    private readonly system: ProofSystem,
  ) {
    super(name, ledger.formula.varCount);
  }

  protected onLine(keyword: number | string): void {
    if (this.verdict) throw expected('nothing after the "end" line', keyword);
    if (!this.hasHeader) this.readHeader(keyword);
    else if (keyword === 'm') this.readModel();
    else if (keyword === 'end') this.verdict = this.readClaim();
    else this.applyStep(keyword);
  }

  protected onEnd(): Verdict {
    if (!this.hasHeader) throw new InputError(`expected ${HEADER}, found no text`);
    if (!this.verdict) throw new InputError('the proof is cut off: it has no "end" line');
    return this.verdict;
  }

  private readHeader(keyword: number | string): void {
    if (keyword !== 'p') throw expected(HEADER, keyword);
    if (!this.accepts(FORMAT_NAME)) throw expected(HEADER, this.field(HEADER));
    const version = this.field('a version');
    if (version !== FORMAT_VERSION) throw expected(`version ${FORMAT_VERSION}`, version);
    this.hasHeader = true;
  }

  private applyStep(keyword: number | string): void {
    const { ledger } = this;
    this.steps++;
    switch (keyword) {
      case 'r':
        return void ledger.resolve(
          this.weight(),
          this.clauseId(),
          this.clauseId(),
          this.literals(),
        );
      case 'f':
        return ledger.fold(this.clauseId(), this.clauseId());
      case 'u':
        return void ledger.unfold(this.weight(), this.clauseId());
      case 'e':
        return ledger.collect(this.clauseId());
      case 's':
        this.require('res-s', 'split');
        return void ledger.split(this.weight(), this.clauseId(), this.literal());
      case 'b':
        this.require('res-s', 'branch');
        return ledger.branch(this.literal());
      case 'n':
        return ledger.nextCase();
      case 'v':
        this.require('res-sv', 'virtual');
        return void ledger.borrow(this.amount('a weight', 1n), this.literals());
      default:
        throw expected('a line that starts with r, f, u, e, s, b, n, v, m or end', keyword);
    }
  }

  private require(system: ProofSystem, rule: string): void {
    if (PROOF_SYSTEMS.indexOf(this.system) >= PROOF_SYSTEMS.indexOf(system)) return;
    throw new InputError(`a ${rule} step is not allowed in ${this.system}; it needs ${system}`);
  }

  private weight(): Weight {
    return this.accepts('h') ? 'hard' : this.amount('a weight', 1n);
  }

  private readModel(): void {
    this.model ??= new Uint8Array(this.ledger.formula.varCount);
    for (const lit of this.literals()) this.model[varOf(lit)] = 1 - (lit & 1);
  }

  private readClaim(): Verdict {
    const { steps, ledger } = this;
    const proved = ledger.provedBound();
    const cost = this.costOfModel();
    const status = this.field('a claim');
    if (status !== 'optimal' && status !== 'bound' && status !== 'unsatisfiable') {
      throw expected('optimal, bound or unsatisfiable', status);
    }
    const lowerBound = status === 'unsatisfiable' ? ledger.ceiling : this.amount('a cost', 0n);
    if (proved < lowerBound) {
      throw new InputError(`the steps prove a lower bound of ${proved}, not of ${lowerBound}`);
    }
    if (status === 'optimal' && cost !== lowerBound) {
      const found = cost === null ? 'there is no model' : `the model costs ${cost}`;
      throw new InputError(`the claimed optimum is ${lowerBound}, but ${found}`);
    }
    return { status, lowerBound, cost, steps };
  }

  private costOfModel(): bigint | null {
    if (!this.model) return null;
    const { cost, brokenHard } = evaluate(this.ledger.formula, this.model);
    if (brokenHard === undefined) return cost;
    throw new InputError(`the model falsifies clause ${brokenHard + 1}, which is hard`);
  }
}
