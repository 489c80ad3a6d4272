import { ReadableStream } from 'node:stream/web';
import xz from 'xz-decompress';
import { messageOf } from '../../shared/base/errors.js';
import type { Chunks } from '../byte-source.js';

/** The library reports the `xz_ret` codes of XZ Embedded by number only. */
const CAUSES: Readonly<Record<string, string>> = {
  6: 'it uses a filter or a SHA-256 check that is not supported; pipe it through "xz -dc"',
  7: 'it is damaged',
  8: 'it is cut off',
};

/** Pre: no chunk is empty, since the decoder takes an empty one for the end. */
export async function* decompress(chunks: Chunks): Chunks {
  try {
    yield* new xz.XzReadableStream(ReadableStream.from(chunks));
  } catch (error) {
    const code = /^get_next_output failed with error code (\d+)$/.exec(messageOf(error))?.[1];
    throw code ? new Error(CAUSES[code] ?? 'it is damaged', { cause: error }) : error;
  }
}
