/** Standard output, standard error and the way out of the process. */
import { describeFailure } from '../formats/byte-source.js';

export const EXIT_BAD_INPUT = 1;
export const EXIT_INTERNAL_ERROR = 2;

export function print(text: string): void {
  process.stdout.write(text);
}

export function warn(message: string): void {
  process.stderr.write(`maxfolio: warning: ${message}\n`);
}

export function complain(message: string): void {
  process.stderr.write(`maxfolio: ${withoutPasswords(message)}\n`);
}

/** An error may quote a URL that was given in the wrong place. */
export const withoutPasswords = (text: string): string =>
  text.replace(/((?:redis|valkey)s?:\/\/).*@/gi, '$1***@');

/** A reader that has gone, as `head` does, ends the run quietly. Any other loss is an error. */
export function exitOnLostOutput(): void {
  process.stdout.on('error', exitAfterWriteError);
  process.stderr.on('error', () => {});
}

function exitAfterWriteError(error: NodeJS.ErrnoException): never {
  if (error.code === 'EPIPE') process.exit(0);
  complain(`cannot write to standard output: ${describeFailure(error)}`);
  process.exit(EXIT_BAD_INPUT);
}

const flush = (stream: NodeJS.WriteStream): Promise<Error | null | undefined> =>
  new Promise((resolve) => stream.write('', resolve));

/** Exits once all output has left the process, whatever else may still be running. */
export async function exitWhenFlushed(code: number): Promise<never> {
  const [failure] = await Promise.all([flush(process.stdout), flush(process.stderr)]);
  if (failure) exitAfterWriteError(process.stdout.errored ?? failure);
  process.exit(code);
}
