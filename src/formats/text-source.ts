/** Turns a source into UTF-8 text. Content decides on compression and encoding, never a name. */
import { constants } from 'node:buffer';
import { InputError, messageOf } from '../shared/base/errors.js';
import { bytesOf, type Chunks, paced, peek, type Source } from './byte-source.js';
import { isBlank } from './scanner.js';

interface Compression {
  readonly name: string;
  /** Matches the first bytes, written in hexadecimal. */
  readonly magic: RegExp;
  load(): Promise<{ decompress: (chunks: Chunks) => Chunks }>;
}

const COMPRESSIONS: readonly Compression[] = [
  { name: 'gzip', magic: /^1f8b/, load: () => import('./compression/gzip.js') },
  { name: 'xz', magic: /^fd377a585a/, load: () => import('./compression/xz.js') },
  { name: 'bzip2', magic: /^425a683[1-9]/, load: () => import('./compression/bzip2.js') },
  { name: 'zstd', magic: /^(28b52ffd|5.2a4d18)/, load: () => import('./compression/zstd.js') },
];

const UNREADABLE: readonly (readonly [magic: RegExp, advice: string])[] = [
  [/^504b0304/, 'a zip archive. Unpack it first'],
  [/^377abcaf/, 'a 7z archive. Unpack it first'],
  [/^.{514}7573746172(00|202000)/, 'a tar archive. Unpack it first'],
  [/^5d0000/, 'an lzma file. Pipe it through "xz -dc"'],
  [/^(fffe0000|0000feff)/, 'UTF-32 text. Save it as UTF-8'],
];

/** Enough to see the mark of a tar archive. */
const HEAD_BYTES = 265;
const PIECE_BYTES = 1 << 16;
const CONTROL_Z = 0x1a;
/** CP/M fills the last record of a file with the mark. */
const LONGEST_END_MARK = 128;

/** The text without a byte-order mark, in pieces small enough to keep the event loop turning. */
export async function* textOf(source: Source, name: string, signal?: AbortSignal): Chunks {
  const bytes = paced(bytesOf(source, name, signal), PIECE_BYTES, signal);
  yield* paced(withoutEndMark(decoded(unpacked(bytes, name), name)), PIECE_BYTES, signal);
}

/** For inputs that are small beside a formula. */
export const readWholeText = (source: Source, name: string): Promise<string> =>
  joinText(textOf(source, name), name);

export async function joinText(text: Chunks, name: string): Promise<string> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of text) {
    chunks.push(chunk);
    if ((length += chunk.length) > constants.MAX_STRING_LENGTH) {
      throw new InputError(`${name}: it is past the limit of ${constants.MAX_STRING_LENGTH} bytes`);
    }
  }
  return Buffer.concat(chunks).toString();
}

async function* unpacked(chunks: Chunks, name: string): Chunks {
  const [head, bytes] = await peek(chunks, HEAD_BYTES);
  const hex = head.toString('hex', 0, HEAD_BYTES);
  const compression = COMPRESSIONS.find(({ magic }) => magic.test(hex));
  if (!compression) return yield* bytes;
  const { decompress } = await compression.load();
  try {
    yield* decompress(bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = `${name}: cannot unpack the ${compression.name} data: ${messageOf(error)}`;
    throw new InputError(message, { cause: error });
  }
}

async function* decoded(chunks: Chunks, name: string): Chunks {
  const [head, bytes] = await peek(chunks, HEAD_BYTES);
  const hex = head.toString('hex', 0, HEAD_BYTES);
  const advice = UNREADABLE.find(([magic]) => magic.test(hex))?.[1];
  const encoding = encodingOf(hex);
  const decoder = encoding && new TextDecoder(encoding);
  for await (const chunk of bytes) {
    // Thrown inside the loop, so that the source is closed.
    if (advice) throw new InputError(`${name}: this is ${advice}`);
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
  if (decoder) yield Buffer.from(decoder.decode());
}

/** Drops the Ctrl-Z with which DOS ends a file. One that text follows stays, to be refused. */
async function* withoutEndMark(chunks: Chunks): Chunks {
  let held: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const tail = bytes.subarray(-LONGEST_END_MARK);
    const lastText = tail.findLastIndex((byte) => byte !== CONTROL_Z && !isBlank(byte));
    const mark = tail.indexOf(CONTROL_Z, lastText + 1);
    held = tail.subarray(mark < 0 ? tail.length : mark);
    yield bytes.subarray(0, bytes.length - held.length);
  }
}

/** Undefined if the bytes can pass as they are. Unmarked UTF-16 shows by its zero bytes. */
function encodingOf(hex: string): string | undefined {
  if (/^(fffe|((?!00)..00){2})/.test(hex)) return 'utf-16le';
  if (/^(feff|(00(?!00)..){2})/.test(hex)) return 'utf-16be';
  return hex.startsWith('efbbbf') ? 'utf-8' : undefined;
}
