import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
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

describe('zero bytes after a gzip member', () => {
  const member = gzipSync(TEXT.repeat(5000));
  const sizes = [7, member.length, member.length + 1, Infinity];

  test.each(sizes)('are padding at the end, in chunks of %d', async (size) => {
    expect(await textOf(Buffer.concat([member, Buffer.alloc(512)]), size)).toBe(TEXT.repeat(5000));
  });

  test.each(sizes)('do not hide a later member, in chunks of %d', async (size) => {
    const reading = textOf(Buffer.concat([member, Buffer.alloc(1), member]), size);
    await expect(reading).rejects.toThrow(`damaged after byte ${member.length}`);
  });
});

describe('settings that need the reference decoder', () => {
  const fileOf = (name: string) => readFileSync(inputPath(name));

  test('a file that is cut off gets its message', async () => {
    const reading = textOf(fileOf('sha256-check.wcnf.xz').subarray(0, -5));
    await expect(reading).rejects.toThrow(/^input: cannot unpack the xz data: xz: /);
  });

  test('without it, a short zstd file is read, and an xz file is refused with advice', async () => {
    vi.stubEnv('PATH', inputPath(''));
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(await textOf(fileOf('long-window.wcnf.zst'))).toBe('h 1 2 0\n3 -1 0\n5 -2 0\n');
    for (const name of ['sha256-check.wcnf.xz', 'large-dictionary.wcnf.xz']) {
      await expect(textOf(fileOf(name))).rejects.toThrow(/install xz$/);
    }
  });
});

test.each([1, Infinity])('drops Ctrl-Z only at the end, in chunks of %d', async (size) => {
  const text = `${TEXT.repeat(10)}\x1a\n1 1 0`;
  expect(await textOf(Buffer.from(`${text}\x1a\x1a\r\n`), size)).toBe(text);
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
