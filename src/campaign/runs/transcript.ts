/** Reads a solver's output as it arrives, and keeps only what the verdict needs. */
import type { Notation } from '../../formats/notation.js';
import { STATUS_WORDS } from '../../formats/solution-writer.js';
import { parseJson } from '../journal.js';
import { COUNTERS_MARK, DECLINED_MARK, LOWER_BOUND_MARK, UPPER_BOUND_MARK } from './protocol.js';
import { type Outcome, outcomeSchema } from './run.js';

/** The most that is kept of one line or one model. */
const MAX_KEPT_LENGTH = 2 ** 28;
const MAX_BOUND_POINTS = 200;

/** toulbar2 has words of its own for the evaluation's lines. */
const TOULBAR2_BANNER = /^c .*toulbar2 +version/;
const TOULBAR2_LINES: readonly (readonly [pattern: RegExp, replacement: string])[] = [
  [/^New solution: (\d+).*/, 'o $1'],
  [/^( [01][ 01]*)$/, 'v$1'],
  [/^Optimum: .*/, `s ${STATUS_WORDS.optimal}`],
  [/^No solution (in |found by initial propagation).*/, `s ${STATUS_WORDS.unsatisfiable}`],
];

export class Transcript {
  bounds: Outcome['bounds'] = [];
  counters: Outcome['counters'] = {};
  lowerBound: string | null = null;
  /** The words of the last `s` line. */
  status: string | undefined;
  /** Why maxfolio's engines would not take the instance. */
  refusal: string | undefined;
  private upperBound: string | null = null;
  private costLine = '';
  private modelLines = '';
  private isModelOpen = false;
  private isToulbar2 = false;
  private pending = '';

  constructor(private readonly notation: Notation) {}

  /** The last cost and the last model, as a solver prints them; undefined without a model. */
  get solution(): string | undefined {
    return this.modelLines ? this.modelLines + this.costLine : undefined;
  }

  write(text: string, seconds: number): void {
    const [rest, ...starts] = text.split(/[\r\n]/);
    if (this.pending.length < MAX_KEPT_LENGTH) this.pending += rest;
    for (const start of starts) {
      this.endLine(seconds);
      this.pending = start;
    }
  }

  /** Also for the end of the output, where the line feed may be missing. */
  endLine(seconds: number): void {
    const line = this.translated(this.pending).trim();
    this.pending = '';
    const after = (mark: string): string | undefined =>
      line.startsWith(mark) ? line.slice(mark.length) : undefined;
    this.refusal ??= after(DECLINED_MARK);
    const counters = after(COUNTERS_MARK);
    if (counters) this.counters = outcomeSchema.shape.counters.catch({}).parse(parseJson(counters));
    const [lower, upper] = [LOWER_BOUND_MARK, UPPER_BOUND_MARK].map(
      (mark) => /^-?\d+$/.exec(after(mark) ?? '')?.[0],
    );
    this.lowerBound = lower ?? this.lowerBound;
    this.upperBound = upper ?? this.upperBound;
    if (lower ?? upper) this.noteBounds(seconds);

    const tag = /^([osv])(\s|$)/.exec(line)?.[1];
    if (tag === 's') this.status = line.slice(1).trim().replace(/\s+/g, ' ');
    if (tag === 'o') {
      this.costLine = line;
      this.upperBound = this.costIn(line) ?? this.upperBound;
      this.noteBounds(seconds);
    }
    if (tag === 'v') {
      if (!this.isModelOpen) this.modelLines = '';
      if (this.modelLines.length + line.length < MAX_KEPT_LENGTH) this.modelLines += `${line}\n`;
    }
    if (tag) this.isModelOpen = tag === 'v';
  }

  /** Undefined if the line does not give the cost as one whole number. */
  private costIn(line: string): string | undefined {
    const word = /^o\s+(-?\d{1,100})(\s|$)/.exec(line)?.[1];
    if (word === undefined || this.notation.rankCount > 1) return undefined;
    const cost = this.notation.goal === 'max' ? -BigInt(word) : BigInt(word);
    return this.notation.formatCost(cost) === word ? String(cost) : undefined;
  }

  private translated(line: string): string {
    this.isToulbar2 ||= TOULBAR2_BANNER.test(line.slice(0, 1000));
    const rule = this.isToulbar2 && TOULBAR2_LINES.find(([pattern]) => pattern.test(line));
    return rule ? line.replace(...rule) : line;
  }

  private noteBounds(seconds: number): void {
    if (this.bounds.at(-1)?.[0] === seconds) this.bounds.pop();
    if (this.bounds.length === MAX_BOUND_POINTS) {
      // One point for each stretch of time, so that thinning again and again spares the start.
      const stretchOf = (time: number): number =>
        Math.ceil((time / seconds) * (MAX_BOUND_POINTS / 2));
      this.bounds = this.bounds.filter(
        ([time], at, all) => at === 0 || stretchOf(time) !== stretchOf(all[at + 1]?.[0] ?? seconds),
      );
    }
    this.bounds.push([seconds, this.lowerBound, this.upperBound]);
  }
}
