declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export interface BitReader {
    (count: number): number;
    readonly bytesRead: number;
  }
  export default function bitIterator(nextBuffer: () => Uint8Array): BitReader;
}

declare module 'unbzip2-stream/lib/bzip2.js' {
  import type { BitReader } from 'unbzip2-stream/lib/bit_iterator.js';

  const bzip2: {
    /** Reads the header of a stream, and returns its block size in units of 100,000 bytes. */
    header(bits: BitReader): number;
    /** Decodes one block. Returns the new running checksum, or null at the end of the stream. */
    decompress(
      bits: BitReader,
      emit: (byte: number) => void,
      scratch: Int32Array,
      blockSize: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
