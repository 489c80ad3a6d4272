import { type Notation, type Subject, WCNF_NOTATION } from '../formats/notation.js';
import { formatCostLine, formatVerdict } from '../formats/solution-writer.js';
import type { Progress, SolveResult } from '../portfolio/api.js';
import { type Explanation, formatJsonResult } from './json-result.js';
import { LiveDisplay } from './live-display.js';
import { describeResult } from './progress-text.js';
import { SolutionFile } from './solution-file.js';
import { print, warn } from './terminal.js';

export interface OutputFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly solution?: string;
}

export type Outcome = SolveResult & { readonly conflict?: readonly number[] | null };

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
    this.comment([`${subject.varCount} variables, ${contents}`]);
  }

  readonly onProgress = (progress: Progress): void => {
    if (this.closed) return;
    if (progress.cost !== null && progress.cost !== this.latest.cost) {
      // Saved first: whoever sees an `o` line can count on the file.
      this.solutionFile?.save({ ...progress, status: 'feasible' }, this.notation);
      this.printLines(formatCostLine(progress.cost, this.notation));
    }
    this.latest = progress;
    this.display?.update(progress, this.notation);
  };

  printResult(result: Outcome): void {
    const { notation } = this;
    const explanation = this.explain(result);
    this.onProgress(result);
    // With nothing to say, an earlier run's file is worth more than ours.
    if (result.status !== 'unknown') this.solutionFile?.save(result, notation);
    this.comment(describeResult(result, notation));
    this.comment(explanation?.givenUp.map((label) => `given up: ${label}`) ?? []);
    this.comment(explanation?.conflict?.map((label) => `in conflict: ${label}`) ?? []);
    this.printLines(formatVerdict(result, notation));
    this.close();
    if (this.flags.json)
      print(formatJsonResult({ ...result, warnings: this.warnings }, notation, explanation));
  }

  /** Post: late news from a run that is still winding down prints nothing. */
  close(): void {
    this.display?.clear();
    this.closed = true;
  }

  private explain({ falsified, conflict }: Outcome): Explanation | undefined {
    const { subject } = this;
    if (!subject?.names) return undefined;
    const labelAt = (position: number): string => subject.labelOf(position - 1);
    return {
      givenUp: subject.goal === 'wishes' ? falsified.map(labelAt) : [],
      conflict: conflict?.map(labelAt) ?? null,
    };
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
