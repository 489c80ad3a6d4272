/** Where bytes come from: a file, a pipe or a stream. */
import { closeSync, constants, createReadStream, fstatSync, openSync, readFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { getSystemErrorMap } from 'node:util';
import { InputError, messageOf } from '../shared/base/errors.js';

/** A path, a `file:` URL, or a stream of bytes or text. */
export type Source = string | URL | AsyncIterable<Uint8Array | string>;
export type Chunks = AsyncIterable<Uint8Array, void>;

const FILE_CHUNK_BYTES = 1 << 18;
const TURN_MILLISECONDS = 10;

export const isSource = (value: unknown): value is Source =>
  typeof value === 'string' || value instanceof URL || Symbol.asyncIterator in Object(value);

export function nameOf(source: Source): string {
  if (typeof source === 'string') return source;
  return source instanceof URL ? source.href : 'input';
}

/** Why a system call failed, without the code and the path that Node puts in its message. */
export function describeFailure(error: unknown): string {
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

async function openFile(path: string, signal?: AbortSignal): Promise<Chunks | Uint8Array[]> {
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const stats = fstatSync(fd);
  if (stats.isFIFO()) {
    // A blocking read of a silent pipe could not be cancelled, and would even delay the exit.
    const { Socket } = await import('node:net');
    return new Socket({ fd, readable: true, writable: false, signal });
  }
  closeSync(fd);
  // Setting up a stream takes longer than solving such a file. Those in /proc claim to be empty.
  const isSmall = stats.isFile() && stats.size > 0 && stats.size <= FILE_CHUNK_BYTES;
  if (isSmall) return [readFileSync(path)];
  return createReadStream(path, { highWaterMark: FILE_CHUNK_BYTES, signal });
}

export async function* bytesOf(source: Source, name: string, signal?: AbortSignal): Chunks {
  try {
    const path = source instanceof URL ? fileURLToPath(source) : source;
    const stream = typeof path === 'string' ? await openFile(path, signal) : path;
    for await (const chunk of stream) yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
  } catch (error) {
    throw new InputError(`${name}: cannot read it: ${describeFailure(error)}`, { cause: error });
  }
}

/** The same bytes in pieces of 1 to `size` bytes, with turns of the event loop in between. */
export async function* paced(chunks: Chunks, size: number, signal?: AbortSignal): Chunks {
  let turnStart = performance.now();
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += size) {
      if (performance.now() - turnStart > TURN_MILLISECONDS) {
        await nextTurn();
        turnStart = performance.now();
      }
      signal?.throwIfAborted();
      yield chunk.subarray(at, at + size);
    }
  }
}

/** At least `count` leading bytes, if there are that many, and the whole stream again. */
export async function peek(chunks: Chunks, count: number): Promise<[head: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < count) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* replay(): Chunks {
    try {
      if (head.length > 0) yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, replay()];
}
