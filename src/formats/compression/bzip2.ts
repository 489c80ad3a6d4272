/**
 * Drives the block decoder of unbzip2-stream directly. Its stream wrapper decodes the last megabyte
 * of input in one call, which holds the event loop for seconds.
 */
import bitIterator from 'unbzip2-stream/lib/bit_iterator.js';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { withCapacity } from '../../shared/base/arrays.js';
import type { Chunks } from '../byte-source.js';

const BLOCK_UNIT = 100_000;
const LARGEST_BLOCK = 9 * BLOCK_UNIT;
/** The decoder cannot wait for input, so this much is held ready: more than any packed block. */
const LOOKAHEAD = 2 * LARGEST_BLOCK;

export async function* decompress(chunks: Chunks): Chunks {
  let decoder: BlockDecoder | undefined;
  for await (const chunk of chunks) {
    if (decoder) decoder.supply(chunk);
    else decoder = new BlockDecoder(chunk);
    while (decoder.unread >= LOOKAHEAD) yield decoder.nextBlock();
  }
  while (decoder && (decoder.unread > 0 || decoder.insideStream)) yield decoder.nextBlock();
}

class BlockDecoder {
  private readonly waiting: Uint8Array[] = [];
  private supplied = 0;
  private readonly bits;
  private readonly scratch = new Int32Array(LARGEST_BLOCK);
  private blockSize = 0;
  /** Null between streams; a file may hold several. */
  private checksum: number | null = null;

  constructor(firstChunk: Uint8Array) {
    this.supply(firstChunk);
    this.bits = bitIterator(() => {
      const chunk = this.waiting.shift();
      if (!chunk) throw new Error('it is cut off');
      return chunk;
    });
  }

  get unread(): number {
    return this.supplied - this.bits.bytesRead;
  }

  get insideStream(): boolean {
    return this.checksum !== null;
  }

  supply(chunk: Uint8Array): void {
    this.waiting.push(chunk);
    this.supplied += chunk.length;
  }

  nextBlock(): Uint8Array {
    if (!this.insideStream) this.blockSize = bzip2.header(this.bits) * BLOCK_UNIT;
    let output = new Uint8Array(this.blockSize);
    let length = 0;
    const emit = (byte: number): void => {
      if (length === output.length) output = withCapacity(output, length + 1);
      output[length++] = byte;
    };
    const { bits, scratch, blockSize, checksum } = this;
    this.checksum = bzip2.decompress(bits, emit, scratch, blockSize, checksum ?? 0);
    return output.subarray(0, length);
  }
}
