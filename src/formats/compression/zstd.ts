/**
 * fzstd decodes the blocks but skips checksums, so a damaged byte could pass as another formula.
 * We walk the frames (RFC 8878, section 3.1), hand it one block at a time, and check the sums.
 */
import { Decompress } from 'fzstd';
import xxhash, { type XXHash } from 'xxhash-wasm';
import { type Chunks, paced } from '../byte-source.js';

const FRAME_MAGIC = 0xfd2fb528;
/** A skippable frame has these 28 high bits. */
const SKIPPABLE_MAGIC = 0x184d2a5;
const SINGLE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;
const DICTIONARY_ID_BYTES = [0, 1, 2, 4];
const CONTENT_SIZE_BYTES = [0, 2, 4, 8];
const RUN_LENGTH_BLOCK = 1;
const MAX_BLOCK_BYTES = 1 << 17;

export const decompress = (chunks: Chunks): Chunks => paced(decodeFrames(chunks), MAX_BLOCK_BYTES);

async function* decodeFrames(chunks: Chunks): Chunks {
  const hashes = await xxhash();
  const input = new ByteReader(chunks[Symbol.asyncIterator]());
  try {
    while (await input.has(1)) {
      const magic = await input.take(4);
      if (magic.readUInt32LE() === FRAME_MAGIC) {
        yield* decodeFrame(magic, input, hashes.create64());
      } else if (magic.readUInt32LE() >>> 4 === SKIPPABLE_MAGIC) {
        await input.skip((await input.take(4)).readUInt32LE());
      } else {
        throw new Error('something else follows the packed data');
      }
    }
  } finally {
    await input.close();
  }
}

async function* decodeFrame(magic: Buffer, input: ByteReader, hash: XXHash<bigint>): Chunks {
  const decoded: Uint8Array[] = [];
  const decoder = new Decompress((block) => decoded.push(block));
  function* decode(parts: Buffer[], isLast: boolean): Generator<Uint8Array> {
    decoder.push(Buffer.concat(parts), isLast);
    for (const block of decoded.splice(0)) {
      hash.update(block);
      yield block;
    }
  }

  const descriptor = await input.take(1);
  const [flags] = descriptor;
  yield* decode([magic, descriptor, await input.take(restOfHeader(flags))], false);
  for (let isLast = false; !isLast;) {
    const header = await input.take(3);
    const fields = header.readUIntLE(0, 3);
    isLast = (fields & 1) === 1;
    const size = ((fields >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : fields >> 3;
    yield* decode([header, await input.take(size)], false);
  }
  const checksum = await input.take(flags & HAS_CHECKSUM ? 4 : 0);
  // The decoder holds back a frame shorter than the longest header, until it is told of the end.
  yield* decode([checksum], true);
  if (
    checksum.length > 0 &&
    BigInt(checksum.readUInt32LE()) !== BigInt.asUintN(32, hash.digest())
  ) {
    throw new Error('the checksum does not match');
  }
}

/** The bytes of a frame header after its descriptor. */
function restOfHeader(flags: number): number {
  const contentSize = CONTENT_SIZE_BYTES[flags >> 6];
  const sizes = flags & SINGLE_SEGMENT ? Math.max(1, contentSize) : 1 + contentSize;
  return sizes + DICTIONARY_ID_BYTES[flags & 3];
}

class ByteReader {
  private pending = Buffer.alloc(0);

  constructor(private readonly source: AsyncIterator<Uint8Array, void>) {}

  async has(count: number): Promise<boolean> {
    while (this.pending.length < count) {
      const next = await this.source.next();
      if (next.done) return false;
      this.pending = Buffer.concat([this.pending, next.value]);
    }
    return true;
  }

  async take(count: number): Promise<Buffer> {
    if (!(await this.has(count))) throw new Error('unexpected end of file');
    const taken = this.pending.subarray(0, count);
    this.pending = this.pending.subarray(count);
    return taken;
  }

  async skip(count: number): Promise<void> {
    for (let left = count; left > 0; left -= MAX_BLOCK_BYTES) {
      await this.take(Math.min(left, MAX_BLOCK_BYTES));
    }
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }
}
