/// <reference lib="es2024.arraybuffer" />
import { sharedArray } from '../shared/base/arrays.js';

const BLOCK_WORDS = 1 << 18;

/**
 * A list of 32-bit words of unknown length that ends up in shared memory. Doubling an array would
 * hold up to three times the data. Here full blocks are set aside in resizable buffers, each of
 * which gives its memory back the moment it has been copied, without waiting for a collection.
 */
export class WordList {
  private readonly fullBlocks: ArrayBuffer[] = [];
  private readonly block = new Int32Array(BLOCK_WORDS);
  private filled = 0;

  get length(): number {
    return this.fullBlocks.length * BLOCK_WORDS + this.filled;
  }

  push(word: number): void {
    this.block[this.filled++] = word;
    if (this.filled === BLOCK_WORDS) this.setBlockAside();
  }

  /** Post: the list must not be used again. */
  moveToSharedMemory(): Int32Array {
    const words = sharedArray(Int32Array, this.length);
    this.fullBlocks.forEach((buffer, index) => {
      words.set(new Int32Array(buffer), index * BLOCK_WORDS);
      buffer.resize(0);
    });
    words.set(this.block.subarray(0, this.filled), words.length - this.filled);
    return words;
  }

  private setBlockAside(): void {
    const { byteLength } = this.block;
    const buffer = new ArrayBuffer(byteLength, { maxByteLength: byteLength });
    new Int32Array(buffer).set(this.block);
    this.fullBlocks.push(buffer);
    this.filled = 0;
  }
}
