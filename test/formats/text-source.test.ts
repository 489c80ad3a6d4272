import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readWholeText } from '../../src/formats/text-source.js';
import { inChunks, inputPath } from './support.js';

const TEXT = readFileSync(inputPath('new-format.wcnf'), 'utf8');

const textOf = (bytes: Uint8Array, size = Infinity) =>
  readWholeText(Readable.from(inChunks(bytes, size)), 'input');

describe.each(['gz', 'xz', 'bz2', 'zst'])('%s', (extension) => {
  const packed = readFileSync(inputPath(`packed.wcnf.${extension}`));
  const repeated = (count: number) => Buffer.concat(Array(count).fill(packed));

  test.each([1, 7, packed.length, Infinity])('joins streams, in chunks of %d', async (size) => {
    expect(await textOf(repeated(10), size)).toBe(TEXT.repeat(10));
  });

  test('refuses a first or a later stream that is cut off anywhere', async () => {
    const bytes = repeated(2);
    for (let length = 6; length < bytes.length; length++) {
      if (length === packed.length) continue;
      const reading = textOf(bytes.subarray(0, length));
      await expect(reading, `${length} bytes`).rejects.toThrow(/^input: cannot unpack/);
    }
  });

  test('refuses plain text after the packed data', () =>
    expect(textOf(Buffer.concat([packed, Buffer.from(TEXT)]))).rejects.toThrow(/cannot unpack/));

  test('never turns a damaged byte into other text', async () => {
    for (let at = 6; at < packed.length; at++) {
      const damaged = Buffer.from(packed);
      damaged[at] ^= 1;
      expect(await textOf(damaged).catch(() => TEXT), `byte ${at}`).toBe(TEXT);
    }
  });

  test('unpacks two inputs side by side', async () => {
    expect(await Promise.all([textOf(packed, 1), textOf(packed, 1)])).toEqual([TEXT, TEXT]);
  });
});

describe('encodings', () => {
  const text = `c café\n${TEXT.repeat(10)}`;

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['unmarked UTF-16LE', Buffer.from(text, 'utf16le')],
    ['unmarked UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['UTF-16 inside gzip', gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le'))],
  ])('%s', async (_, bytes) => {
    expect(await textOf(bytes, 3)).toBe(text);
  });

  test.each([
    ['zip', Buffer.from('PK\x03\x04')],
    ['tar', gzipSync(`${'a.wcnf'.padEnd(257, '\0')}ustar\0`)],
    ['UTF-32', Buffer.from('fffe000063000000', 'hex')],
  ])('names %s when it refuses it', (kind, bytes) => expect(textOf(bytes)).rejects.toThrow(kind));
});
