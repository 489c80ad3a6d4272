import type { Formula } from '../shared/formula.js';
import { bytesOf, nameOf, paced, type Source } from './byte-source.js';
import { WcnfParser } from './wcnf-parser.js';

export interface ReadOptions {
  readonly name?: string;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

export async function readFormula(source: Source, options: ReadOptions = {}): Promise<Formula> {
  const { name = nameOf(source), signal, onWarning = () => {} } = options;
  const parser = new WcnfParser(name, onWarning);
  const [head, all] = await (
    await import('./byte-source.js')
  ).peek(bytesOf(source, name, signal), 6);
  let chunks = all;
  if (head[0] === 0xfd) {
    const { Readable } = await import('node:stream');
    const { XzReadableStream } = (await import('xz-decompress')).default;
    chunks = new XzReadableStream(Readable.toWeb(Readable.from(all)) as ReadableStream<Uint8Array>);
  } else if (head[0] === 0x1f) {
    const { Readable } = await import('node:stream');
    chunks = Readable.from(all).pipe((await import('node:zlib')).createGunzip());
  }
  for await (const chunk of paced(chunks, 1 << 16, signal)) parser.write(chunk);
  return parser.end();
}
