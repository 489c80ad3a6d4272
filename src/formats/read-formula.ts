import { InputError } from '../shared/errors.js';
import type { Formula } from '../shared/formula.js';
import { type Chunks, isSource, nameOf, type Source } from './byte-source.js';
import { textOf } from './text-source.js';
import { WcnfParser } from './wcnf-parser.js';

export interface ReadOptions {
  /** What messages call the input. The default is its path. */
  readonly name?: string;
  /** Ends the reading. `readFormula` then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called for a flaw that does not stop the reading, such as a header count that is too low. */
  readonly onWarning?: (message: string) => void;
}

/**
 * Reads WCNF or CNF, plain or compressed, from a file or a stream.
 * Rejects with an `InputError` that names the input, the line and the cause.
 */
export async function readFormula(source: Source, options: ReadOptions = {}): Promise<Formula> {
  if (!isSource(source)) {
    throw new InputError(
      'readFormula takes a path, a file: URL or a stream. For text in memory, pass Readable.from(text)',
    );
  }
  const { name = nameOf(source), signal, onWarning = () => {} } = options;
  signal?.throwIfAborted();
  const formula = parse(textOf(source, name, signal), new WcnfParser(name, onWarning));
  return signal ? unlessAborted(formula, signal) : formula;
}

async function parse(text: Chunks, parser: WcnfParser): Promise<Formula> {
  for await (const chunk of text) parser.write(chunk);
  return parser.end();
}

/** A stream that has fallen silent would never get to look at the signal. */
function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
