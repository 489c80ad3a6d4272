import { Decompress } from 'fzstd';
import { type Chunks, paced } from '../byte-source.js';

/** The decoder expands all that it is given in one call, and text can shrink a thousandfold. */
const INPUT_BYTES = 1024;

export async function* decompress(chunks: Chunks): Chunks {
  const blocks: Uint8Array[] = [];
  const decoder = new Decompress((block) => blocks.push(block));
  for await (const chunk of paced(chunks, INPUT_BYTES)) {
    decoder.push(chunk);
    yield* blocks.splice(0);
  }
  decoder.push(new Uint8Array(0), true);
  yield* blocks;
}
