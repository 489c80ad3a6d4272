/**
 * Node reserves 10 GB of address space for each WebAssembly memory, which `ulimit -v` forbids, and
 * only a flag at its start turns that off. So under such a limit the command starts itself again.
 */
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { NO_TRAP_HANDLER } from '../shared/base/system.js';

const WASM_PAGE_BYTES = 2 ** 16;
const MAX_WASM_PAGES = 2 ** 16;
/** A memory still reserves all that it may grow to, and a run has a dozen or more. */
const SHARE_PER_MEMORY = 1 / 24;

/** Resolves with the exit code. `limit` is in bytes. */
export function relaunch(limit: number): Promise<number> {
  const pages = Math.min(MAX_WASM_PAGES, Math.floor((limit * SHARE_PER_MEMORY) / WASM_PAGE_BYTES));
  const flags = [...process.execArgv, NO_TRAP_HANDLER, `--wasm-max-mem-pages=${pages}`];
  const child = spawn(process.execPath, [...flags, ...process.argv.slice(1)], {
    // The channel carries nothing. It closes if we are killed, and so ends the child too.
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    // The C library would otherwise reserve 64 MB for each thread.
    env: { MALLOC_ARENA_MAX: '2', ...process.env },
  });
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(name, () => child.kill(name));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal!]));
  });
}
