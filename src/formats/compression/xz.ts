import { ReadableStream } from 'node:stream/web';
import xz from 'xz-decompress';
import { messageOf } from '../../shared/base/errors.js';
import { type Chunks, peek } from '../byte-source.js';
import { throughProgram } from './program.js';

const UNSUPPORTED =
  'it has a SHA-256 check, a filter or a dictionary above 64 MiB. ' +
  'Pipe it through "xz -dc", or install xz';

/** The library reports the `xz_ret` codes of XZ Embedded by number only. */
const CAUSES: Readonly<Record<string, string>> = {
  4: UNSUPPORTED,
  6: UNSUPPORTED,
  8: 'it is cut off',
};

// The layout of a stream's header and of its first block's, from "The .xz File Format".
const CHECK_AT = 7;
const BLOCK_SIZE_AT = 12;
const BLOCK_FLAGS_AT = 13;
const HEADER_BYTES = 40;
const CRC64 = 4;
const EXTRA_FILTERS = 0x03;
const OPTIONAL_SIZES = [0x40, 0x80];
const NUMBER_GOES_ON = 0x80;
const DICTIONARY_OF_64_MIB = 28;

/** Pre: no chunk is empty, since the decoder takes an empty one for the end. */
export async function* decompress(packed: Chunks): Chunks {
  const [head, chunks] = await peek(packed, HEADER_BYTES);
  const output = needsProgram(head) && (await throughProgram('xz', ['-dc'], chunks));
  if (output) return yield* output;
  try {
    yield* new xz.XzReadableStream(ReadableStream.from(chunks));
  } catch (error) {
    const code = /^get_next_output failed with error code (\d+)$/.exec(messageOf(error))?.[1];
    throw code ? new Error(CAUSES[code] ?? 'it is damaged', { cause: error }) : error;
  }
}

function needsProgram(head: Buffer): boolean {
  if (head[CHECK_AT] > CRC64) return true;
  if (head[BLOCK_SIZE_AT] === 0) return false;
  const flags = head[BLOCK_FLAGS_AT];
  let at = BLOCK_FLAGS_AT + 1;
  for (const size of OPTIONAL_SIZES) if (flags & size) while (head[at++] & NUMBER_GOES_ON);
  // After the filter's number and the length of its properties.
  const dictionary = head[at + 2];
  return (flags & EXTRA_FILTERS) !== 0 || dictionary > DICTIONARY_OF_64_MIB;
}
