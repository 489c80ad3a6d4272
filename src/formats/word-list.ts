/// <reference lib="es2024.arraybuffer" />
import { sharedArray, withCapacity } from '../shared/base/arrays.js';

const BLOCK_WORDS = 1 << 18;
const FIRST_WORDS = 1 << 8;

/**
 * A list of 32-bit words of unknown length that ends up in shared memory. Doubling an array would
 * hold up to three times the data. Here full blocks are set aside in resizable buffers, each of
 * which gives its memory back the moment it has been copied, without waiting for a collection.
 */
export class WordList {
  private readonly fullBlocks: ArrayBuffer[] = [];
  /** It grows to a full block, since clearing one would be most of the work on a small formula. */
  private block = new Int32Array(FIRST_WORDS);
  private filled = 0;

  get length(): number {
    return this.fullBlocks.length * BLOCK_WORDS + this.filled;
  }

  push(word: number): void {
    this.block[this.filled++] = word;
    if (this.filled < this.block.length) return;
    if (this.filled === BLOCK_WORDS) this.setBlockAside();
    else this.block = withCapacity(this.block, 4 * this.filled);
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
