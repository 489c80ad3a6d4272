import { appendFileSync, writeFileSync } from 'node:fs';
import { TRACE_VERSION, type TracePoint } from '../campaign/report/trace-format.js';
import { describeFailure } from '../formats/byte-source.js';
import type { Notation } from '../formats/notation.js';
import type { Progress } from '../portfolio/api.js';
import { InputError } from '../shared/base/errors.js';
import { refuseInputs } from './solution-file.js';

/** A line is written at least this far into the run after the last, so a long trace stays small. */
const LEAST_STEP = 0.01;

const inMilliseconds = (seconds: number): number => Math.round(1000 * seconds) / 1000;

/** The file of `--trace`. It only grows, so it can be watched during the run. */
export class TraceFile {
  private last: Progress | undefined;
  private hasFailed = false;

  /** Refuses at once a path that cannot be written, or that names one of the `inputs`. */
  constructor(
    private readonly path: string,
    inputs: readonly string[],
    private readonly onWarning: (message: string) => void,
  ) {
    try {
      refuseInputs(path, inputs);
      writeFileSync(path, '');
    } catch (error) {
      throw new InputError(this.describe(error));
    }
  }

  record(progress: Progress, notation: Notation, isLast = false): void {
    const { seconds, cost, lowerBound, engines } = progress;
    const { last } = this;
    const isDue = !last || cost !== last.cost || seconds > (1 + LEAST_STEP) * last.seconds;
    if (this.hasFailed || !(isDue || isLast)) return;
    this.last = progress;
    const point: TracePoint = {
      seconds: inMilliseconds(seconds),
      bound: notation.formatCost(lowerBound),
      cost: cost === null ? null : notation.formatCost(cost),
      engines: Object.fromEntries(engines.map((it) => [it.name, inMilliseconds(it.seconds)])),
    };
    try {
      appendFileSync(this.path, `${JSON.stringify({ version: TRACE_VERSION, ...point })}\n`);
    } catch (error) {
      this.hasFailed = true;
      this.onWarning(this.describe(error));
    }
  }

  private describe(error: unknown): string {
    return `${this.path}: cannot write the trace there: ${describeFailure(error)}`;
  }
}
