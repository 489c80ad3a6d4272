/** The reference decoders, for the rare settings that those written for JavaScript lack. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../shared/base/errors.js';
import type { Chunks } from '../byte-source.js';

/** What `program` makes of `chunks`. Undefined, with the chunks untouched, if it is not installed. */
export async function throughProgram(
  program: string,
  words: readonly string[],
  chunks: Chunks,
): Promise<Chunks | undefined> {
  const child = spawn(program, words, { windowsHide: true });
  return once(child, 'spawn').then(
    () => outputOf(child, chunks),
    () => undefined,
  );
}

async function* outputOf(child: ChildProcessWithoutNullStreams, chunks: Chunks): Chunks {
  const ending = Promise.all([text(child.stderr), once(child, 'close')]);
  let sourceFailure: InputError | undefined;
  // A broken pipe only says that the program has ended, and its own message says why.
  pipeline(chunks, child.stdin).catch((error) => {
    if (error instanceof InputError) sourceFailure = error;
  });
  try {
    yield* child.stdout;
    const [complaint] = await ending;
    if (sourceFailure) throw sourceFailure;
    if (child.exitCode === 0) return;
    const cause = complaint.trim().replace(/\s+/g, ' ');
    throw new Error(cause || `${child.spawnfile} ended with ${child.signalCode ?? child.exitCode}`);
  } finally {
    child.kill();
  }
}
