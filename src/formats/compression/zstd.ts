/**
 * fzstd decodes the blocks but skips checksums, so a damaged byte could pass as another formula.
 * We walk the frames (RFC 8878, section 3.1), hand it one block at a time, and check the sums.
 */
import { Decompress } from 'fzstd';
import xxhash, { type XXHash } from 'xxhash-wasm';
import { type Chunks, paced, peek } from '../byte-source.js';
import { throughProgram } from './program.js';

const FRAME_MAGIC = 0xfd2fb528;
/** A skippable frame has these 28 high bits. */
const SKIPPABLE_MAGIC = 0x184d2a5;
const SINGLE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;
const DICTIONARY_ID_BYTES = [0, 1, 2, 4];
const CONTENT_SIZE_BYTES = [0, 2, 4, 8];
const RUN_LENGTH_BLOCK = 1;
const MAX_BLOCK_BYTES = 1 << 17;
const LONGEST_HEADER = 18;
/** fzstd moves its whole window for each block, which is slow above the 8 MiB of `zstd -19`. */
const QUICK_WINDOW = 1 << 23;
/** fzstd may misread a longer distance. */
const LONGEST_DISTANCE = 1 << 25;
const WINDOW_OF_LONGEST_DISTANCE = (25 - 10) << 3;

export async function* decompress(packed: Chunks): Chunks {
  const [head, chunks] = await peek(packed, LONGEST_HEADER);
  const isFrame = head.length >= LONGEST_HEADER && head.readUInt32LE() === FRAME_MAGIC;
  const isWide = isFrame && windowOf(head[4], head.subarray(5)) > QUICK_WINDOW;
  const output = isWide && (await throughProgram('zstd', ['-dc', '--long=31'], chunks));
  yield* output || paced(decodeFrames(chunks), MAX_BLOCK_BYTES);
}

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
  const descriptor = await input.take(1);
  const [flags] = descriptor;
  const rest = Buffer.from(await input.take(restOfHeader(flags)));
  // A window that is too wide does no harm while the text is too short to use it.
  let room = Infinity;
  if (windowOf(flags, rest) > LONGEST_DISTANCE) {
    if (flags & SINGLE_SEGMENT) throw tooWide();
    rest[0] = WINDOW_OF_LONGEST_DISTANCE;
    room = LONGEST_DISTANCE;
  }

  const decoded: Uint8Array[] = [];
  const decoder = new Decompress((block) => decoded.push(block));
  function* decode(parts: Buffer[], isLast: boolean): Generator<Uint8Array> {
    decoder.push(Buffer.concat(parts), isLast);
    for (const block of decoded.splice(0)) {
      if ((room -= block.length) < 0) throw tooWide();
      hash.update(block);
      yield block;
    }
  }

  yield* decode([magic, descriptor, rest], false);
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

/** How far back a frame may refer, given its descriptor and the rest of its header. */
function windowOf(flags: number, rest: Buffer): number {
  if (!(flags & SINGLE_SEGMENT)) return 2 ** (10 + (rest[0] >> 3)) * (1 + (rest[0] & 7) / 8);
  const contentSize = rest.subarray(DICTIONARY_ID_BYTES[flags & 3], restOfHeader(flags));
  return contentSize.reduceRight((size, byte) => 256 * size + byte, 0);
}

const tooWide = (): Error =>
  new Error('it has a window above 32 MiB. Pipe it through "zstd -dc --long=31", or install zstd');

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
