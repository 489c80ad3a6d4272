/** A file of JSON lines that only grows, so that a crash can spoil nothing but its last line. */
import { appendFileSync, existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { ZodType } from 'zod';
import { readWholeText } from '../formats/text-source.js';
import { InputError } from '../shared/base/errors.js';
import { readIfThere, replaceFile, writingTo } from './files.js';

export type Warn = (message: string) => void;

const ENTRY_START = '{"version":';

export class Journal<Entry extends object> {
  constructor(
    readonly path: string,
    private readonly version: number,
    private readonly schema: ZodType<Entry>,
    private readonly warn: Warn,
  ) {}

  /** A damaged line gets a warning and is skipped. A line of another version is refused. */
  async read(): Promise<Entry[]> {
    return this.parse(await readWholeText(this.path, this.path));
  }

  /** Reads the file, if there is one, and makes it fit for `append`. */
  async resume(): Promise<Entry[]> {
    if (!existsSync(this.path)) return [];
    const text = await readWholeText(this.path, this.path);
    const entries = this.parse(text);
    const tail = text.slice(text.lastIndexOf('\n') + 1);
    const whole = isTorn(tail) ? text.slice(0, text.length - tail.length) : `${text}\n`;
    // The file also differs from its text if an editor has saved it in another encoding.
    if (whole !== readIfThere(this.path)) replaceFile(this.path, whole);
    return entries;
  }

  /** Post: the entry is on the disk. */
  append(entry: Entry): void {
    const line = `${JSON.stringify({ version: this.version, ...entry })}\n`;
    writingTo(this.path, () => appendFileSync(this.path, line, { flush: true }));
  }

  private parse(text: string): Entry[] {
    const lines = text.split(/\r\n?|\n/);
    return lines.flatMap((line, index) => {
      if (line.trim() === '') return [];
      const place = `${this.path}:${index + 1}`;
      const value = parseJson(line.trim());
      const { version = this.version } = Object(value) as { version?: unknown };
      if (Number(version) !== this.version) {
        throw new InputError(
          `${place}: this is format ${JSON.stringify(version)}, and only ${this.version} is known. Update maxfolio`,
        );
      }
      const { success, data, error } = this.schema.safeParse(value);
      if (success) return [data];
      const [{ path, message }] = error.issues;
      const unparsed = index === lines.length - 1 ? 'it is half written' : 'it is not JSON';
      const cause = value === undefined ? unparsed : `at "${path.join('.')}": ${message}`;
      this.warn(`${place}: this line is skipped: ${cause}`);
      return [];
    });
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const isTorn = (line: string): boolean =>
  ENTRY_START.startsWith(line.slice(0, ENTRY_START.length)) && parseJson(line) === undefined;

/** The first setting that differs, in words; undefined if none does. */
export function describeChange(before: object, now: object): string | undefined {
  const [old, fresh] = [before, now].map((value) => new Map(Object.entries(value)));
  const key = [...old.keys(), ...fresh.keys()].find(
    (name) => !isDeepStrictEqual(old.get(name), fresh.get(name)),
  );
  const show = (value: unknown): string => JSON.stringify(value ?? undefined) ?? 'not set';
  return key && `${key} was ${show(old.get(key))} and is now ${show(fresh.get(key))}`;
}
