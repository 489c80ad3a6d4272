import { formatValue } from '../formats/named-values.js';
import { type Notation, type Subject, WCNF_NOTATION } from '../formats/notation.js';
import { formatCostLine, formatValueLine, formatVerdict } from '../formats/solution-writer.js';
import type { Failure } from '../model/explain.js';
import type { Progress, SolveResult, Status } from '../portfolio/api.js';
import { type Explanation, formatJsonResult } from './json-result.js';
import { LiveDisplay } from './live-display.js';
import { describeResult } from './progress-text.js';
import { SolutionFile } from './solution-file.js';
import { print, warn } from './terminal.js';
import { TraceFile } from './trace-file.js';

export interface OutputFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly solution?: string;
  readonly trace?: string;
  readonly start?: string;
}

export type Outcome = SolveResult & Partial<Failure>;

const NO_PROGRESS: Progress = {
  cost: null,
  lowerBound: 0n,
  model: null,
  foundBy: null,
  seconds: 0,
  engines: [],
};

/** Everything that a run of `solve` tells the user. */
export class Reporter {
  private readonly display: LiveDisplay | undefined;
  private readonly solutionFile: SolutionFile | undefined;
  private readonly traceFile: TraceFile | undefined;
  private readonly warnings: string[] = [];
  private subject: Subject | undefined;
  private latest = NO_PROGRESS;
  private closed = false;

  /** `inputs` are the files that the solution must not replace. */
  constructor(
    private readonly flags: OutputFlags,
    inputs: readonly string[],
  ) {
    const isLive = !flags.quiet && process.stderr.isTTY && process.env.TERM !== 'dumb';
    if (isLive) this.display = new LiveDisplay(process.stderr);
    if (flags.solution !== undefined) {
      this.solutionFile = new SolutionFile(flags.solution, inputs, this.onWarning);
    }
    if (flags.trace !== undefined) {
      const others = [flags.solution, flags.start].filter((path) => path !== undefined);
      this.traceFile = new TraceFile(flags.trace, [...inputs, ...others], this.onWarning);
    }
  }

  readonly onWarning = (message: string): void => {
    this.warnings.push(message);
    this.display?.clear();
    warn(message);
  };

  get notation(): Notation {
    return this.subject ?? WCNF_NOTATION;
  }

  /** `contents` counts the clauses or constraints. */
  introduce(subject: Subject, contents: string): void {
    this.subject = subject;
    this.comment([`${subject.names?.size ?? subject.varCount} variables, ${contents}`]);
  }

  readonly onProgress = (progress: Progress): void => {
    if (this.closed) return;
    if (progress.cost !== null && progress.cost !== this.latest.cost) {
      // Saved first: whoever sees an `o` line can count on the file.
      this.solutionFile?.save({ ...progress, status: 'feasible' }, this.notation);
      this.printLines(formatCostLine(progress.cost, this.notation));
    }
    this.latest = progress;
    this.traceFile?.record(progress, this.notation, 'status' in progress);
    this.display?.update(progress, this.notation);
  };

  /** The `o` lines of a list are those of its entries. */
  readonly onListProgress = (progress: Progress): void => {
    if (!this.closed) this.display?.update(progress, this.notation);
  };

  printEntry(entry: Outcome, isBest: boolean): void {
    const { notation } = this;
    const explanation = this.explain(entry);
    if (isBest) this.solutionFile?.save(entry, notation);
    this.printLines(formatCostLine(entry.cost!, notation));
    this.comment(explanation?.givenUp.map((label) => `given up: ${label}`) ?? []);
    this.printLines(formatValueLine(entry.model!, notation));
    this.printJson(entry, explanation);
  }

  printEndOfList(status: Status, count: number): void {
    if (status !== 'optimal') this.onWarning(`the search was stopped with ${count} models listed`);
    this.printLines(formatVerdict({ status, cost: null, model: null }, this.notation));
  }

  printResult(result: Outcome): void {
    const { notation } = this;
    const explanation = this.explain(result);
    this.onProgress(result);
    // With nothing to say, an earlier run's file is worth more than ours.
    if (result.status !== 'unknown') this.solutionFile?.save(result, notation);
    this.comment(describeResult(result, notation));
    this.comment(explanation?.givenUp.map((label) => `given up: ${label}`) ?? []);
    const failed = result.failedAssumptions ?? [];
    this.comment(failed.map((name) => `failed assumption: ${formatValue(name, true)}`));
    this.comment(explanation?.conflict?.map((label) => `in conflict: ${label}`) ?? []);
    this.printLines(formatVerdict(result, notation));
    this.close();
    this.printJson(result, explanation);
  }

  /** Post: late news from a run that is still winding down prints nothing. */
  close(): void {
    this.display?.clear();
    this.closed = true;
  }

  /** Their indices. */
  private brokenWishes({ falsified }: Outcome): number[] {
    return falsified.map((position) => position - 1).filter((index) => this.subject!.isWish(index));
  }

  private explain(result: Outcome): Explanation | undefined {
    const { subject } = this;
    if (!subject?.names) return undefined;
    return {
      givenUp: this.brokenWishes(result).map((index) => subject.labelOf(index)),
      conflict: result.conflict?.map((position) => subject.labelOf(position - 1)) ?? null,
    };
  }

  private printJson(result: Outcome, explanation: Explanation | undefined): void {
    if (!this.flags.json) return;
    this.display?.clear();
    const falsified = this.brokenWishes(result).map((index) => this.subject!.positionOf(index));
    const shown = { ...result, falsified, warnings: this.warnings };
    print(formatJsonResult(shown, this.notation, explanation));
  }

  private comment(lines: readonly string[]): void {
    if (!this.flags.quiet) this.printLines(lines.map((line) => `c ${line}\n`).join(''));
  }

  private printLines(text: string): void {
    if (this.closed || this.flags.json) return;
    this.display?.clear();
    print(text);
  }
}
