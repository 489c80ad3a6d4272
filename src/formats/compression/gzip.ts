import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Chunks } from '../byte-source.js';

export function decompress(chunks: Chunks): Chunks {
  // A failure at either end also destroys the returned stream, so its reader hears of it.
  return pipeline(Readable.from(chunks), createGunzip({ chunkSize: 1 << 18 }), () => {});
}
