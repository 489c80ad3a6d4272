/** Opens a source, and tells its format from its first words. */
import { InputError } from '../shared/base/errors.js';
import { type Chunks, isSource, nameOf, peek, type Source } from './byte-source.js';
import { textOf } from './text-source.js';

export interface ReadOptions {
  /** What messages call the input. The default is its path. */
  readonly name?: string;
  /** Ends the reading, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called for a flaw that does not stop the reading, such as a header count that is too low. */
  readonly onWarning?: (message: string) => void;
}

export interface Input {
  readonly name: string;
  /** `wcnf` includes CNF, `wcnf+` includes CNF+, and `opb` includes WBO. */
  readonly format: 'wcnf' | 'wcnf+' | 'opb' | 'model';
  readonly text: Chunks;
  readonly signal: AbortSignal | undefined;
}

/** No more than telling the compression has waited for. */
const HEAD_BYTES = 256;
const LONGEST_HEAD = 1 << 20;
const LEADING_COMMENTS = /^(?:\s*c.*)*\s*/i;
/** Enough of the first line that is no comment to see `p wcnf+`. */
const FIRST_WORDS_LENGTH = 16;
const STARTS_WCNF_PLUS = /^p\s+w?cnf\+/i;
const STARTS_OPB = /^(\*|\[\s*\d|(min|max|soft)\s*:)/i;
/** A coefficient and a variable, or a numbered variable alone. In WCNF, `0 c` opens a comment. */
const STARTS_TERM = /^[+-]?\s*([\d.]*[\s*]*~?x\d+(?!\S*:)|\d+[ \t*]+(?!c\s)[~_\p{L}])/iu;
/** Any first word with a colon, so that a mistyped "hard:" gets the right message. */
const STARTS_MODEL = /^(#|int[ \t"]|(?![cC])[^\s:]+[ \t]*[:@])/;

export async function openInput(source: Source, options: ReadOptions): Promise<Input> {
  const { name = nameOf(source), signal } = options;
  let text = textOf(source, name, signal);
  for (let length = HEAD_BYTES; ; length *= 2) {
    let head: Buffer;
    [head, text] = await peek(text, length);
    const start = head.toString('utf8', 0, length).trimStart();
    const firstWords = start.replace(LEADING_COMMENTS, '');
    if (firstWords.length >= FIRST_WORDS_LENGTH || head.length < length || length >= LONGEST_HEAD) {
      const format = STARTS_WCNF_PLUS.test(firstWords) ? 'wcnf+' : formatOf(start);
      return { name, format, text, signal };
    }
  }
}

function formatOf(start: string): Input['format'] {
  if (STARTS_OPB.test(start) || STARTS_TERM.test(start)) return 'opb';
  return STARTS_MODEL.test(start) ? 'model' : 'wcnf';
}

/** Opens the source for a function of the library, and lets `parse` read it. */
export async function readWith<Result>(
  parse: (input: Input, onWarning: (message: string) => void) => Promise<Result>,
  source: Source,
  options: ReadOptions,
): Promise<Result> {
  if (!isSource(source)) {
    throw new InputError(
      'reading takes a path, a file: URL or a stream. For text in memory, pass Readable.from(text)',
    );
  }
  const { signal, onWarning = () => {} } = options;
  signal?.throwIfAborted();
  const result = openInput(source, options).then((input) => parse(input, onWarning));
  return signal ? unlessAborted(result, signal) : result;
}

/** For an input that will not be read. */
export async function closeInput({ text }: Input): Promise<void> {
  for await (const chunk of text) if (chunk) break;
}

/** Closes an input that is of the wrong format, and throws. */
export async function refuseInput(input: Input, cause: string): Promise<never> {
  await closeInput(input);
  throw new InputError(`${input.name}:1: ${cause}`);
}

/** A stream that has fallen silent would never get to look at the signal. */
function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
