import type { ProofMethod, ProofProgress, ProofResult } from '../../proof/api.js';
import { checkProveOptions, prove } from '../../proof/prove.js';
import { StatusLine } from '../campaign/status-line.js';
import { checkOneStandardInput, loadFormula, sourceOf } from '../inputs.js';
import { checkOutput, describeVerdict, saveDrawing } from '../proof-output.js';
import { stopSignal } from '../stop-signal.js';
import { print } from '../terminal.js';

export interface ProveFlags {
  readonly out: string;
  readonly method?: ProofMethod;
  readonly shortest?: boolean;
  readonly circular?: string;
  readonly timeLimit?: number;
  readonly threads?: number;
  readonly dot?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

export async function run(file: string, flags: ProveFlags): Promise<number> {
  const { out, dot, circular, threads, timeLimit, json, quiet } = flags;
  const method = flags.shortest ? 'shortest' : flags.method;
  checkProveOptions({ out, method, threads, timeLimit });
  checkOneStandardInput(file, circular);
  checkOutput(out, [file, circular]);
  if (dot !== undefined) checkOutput(dot, [file, circular, out]);

  const startedAt = performance.now();
  const status = new StatusLine();
  const formula = await loadFormula(file, status.warn);
  const result = await prove(formula, {
    out,
    method,
    threads,
    circular: circular === undefined ? undefined : sourceOf(circular),
    timeLimit: timeLimit && Math.max(0, timeLimit - (performance.now() - startedAt) / 1000),
    // A translation has no bound to keep, so there a signal ends the process as usual.
    signal: circular === undefined ? stopSignal() : undefined,
    onProgress: json || quiet ? undefined : (progress) => status.show(describeProgress(progress)),
    onWarning: status.warn,
  }).finally(() => status.clear());

  print(json ? toJson(result) : `${quiet ? '' : describeSteps(result)}${describeResult(result)}`);
  if (dot !== undefined) await saveDrawing(formula, out, dot);
  if (result.status === 'bound') return result.cost === null ? 0 : 10;
  return result.status === 'optimal' ? 30 : 20;
}

const grouped = (count: number): string => count.toLocaleString('en-US');

const describeProgress = ({ lowerBound, cost, steps, seconds }: ProofProgress): string =>
  `${seconds.toFixed(1)} s: proved ${lowerBound}, best model ${cost ?? 'none'}, ${grouped(steps)} steps`;

function describeSteps({ steps, bytes, seconds, counters }: ProofResult): string {
  const rows = Object.entries(counters).map(([name, count]) => `  ${name}: ${grouped(count)}\n`);
  return `${grouped(steps)} steps, ${grouped(bytes)} bytes, ${seconds.toFixed(2)} s\n${rows.join('')}`;
}

function describeResult(result: ProofResult): string {
  const { shortestRefutations, excludedLengths, resolutions = 0 } = result.counters;
  let lengths = '';
  if (shortestRefutations) {
    lengths = `The max-refutation has length ${resolutions}, and the encoding allows none shorter.\n`;
  } else if (excludedLengths) {
    lengths = `The encoding allows no max-refutation of length ${excludedLengths} or less.\n`;
  }
  return `${lengths}${describeVerdict(result)}\n`;
}

const toJson = (result: ProofResult): string =>
  `${JSON.stringify(result, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value))}\n`;
