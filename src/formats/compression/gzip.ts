/**
 * zlib stops without a word at a zero byte after a member, whatever comes later. So it gets one
 * chunk at a time, and all that it leaves unread must be padding.
 */
import { createGunzip, type Gunzip } from 'node:zlib';
import type { Chunks } from '../byte-source.js';

export async function* decompress(chunks: Chunks): Chunks {
  const gunzip = createGunzip({ chunkSize: 1 << 18 });
  const fed = feed(gunzip, chunks);
  fed.catch((error: Error) => gunzip.destroy(error));
  yield* gunzip;
  await fed;
}

async function feed(gunzip: Gunzip, chunks: Chunks): Promise<void> {
  let resume = (): void => {};
  // A stream that closes drops the callback of its last write.
  gunzip.on('close', () => resume());
  let supplied = 0;
  for await (const chunk of chunks) {
    if (gunzip.bytesWritten === supplied && !gunzip.destroyed) {
      await new Promise<void>((resolve) => gunzip.write(chunk, (resume = () => resolve())));
    }
    if (gunzip.destroyed && !gunzip.readableEnded) return;
    const unread = chunk.subarray(Math.max(0, gunzip.bytesWritten - supplied));
    if (unread.some((byte) => byte !== 0)) {
      throw new Error(`it is damaged after byte ${gunzip.bytesWritten}, where a member ends`);
    }
    supplied += chunk.length;
  }
  gunzip.end();
}
