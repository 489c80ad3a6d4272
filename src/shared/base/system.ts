/** What Linux tells about this process. Elsewhere there is nothing to read, and so no limit. */
import { readFileSync } from 'node:fs';

export function readSystemFile(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The bytes of address space that `ulimit -v` allows. */
export function addressSpaceLimit(): number {
  const soft = /^Max address space +(\d+)/m.exec(readSystemFile('/proc/self/limits'))?.[1];
  return Number(soft ?? Infinity);
}

export const NO_TRAP_HANDLER = '--disable-wasm-trap-handler';
