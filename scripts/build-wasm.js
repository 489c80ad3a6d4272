// Compiles each engine's assembly/ folder to NAME.wasm beside its loader, where tests that run the
// sources find it too. The compiler takes seconds, so it runs only when its input has changed.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const STRATEGIES = join(import.meta.dirname, '../src/strategies');
const FLAGS = [
  '-O3',
  '--enable simd',
  '--runtime stub',
  '--uncheckedBehavior always',
  '--noAssert',
  '--use abort=',
  '--disableWarning 112',
].flatMap((flag) => flag.split(' '));

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function compile(engine) {
  const folder = join(STRATEGIES, engine, 'assembly');
  const binary = join(STRATEGIES, engine, `${engine}.wasm`);
  const inputs = [import.meta.filename, ...readdirSync(folder).map((name) => join(folder, name))];
  if (inputs.every((input) => modified(input) < modified(binary))) return binary;
  const { main } = await import('assemblyscript/asc');
  const { error } = await main(['index.ts', '--baseDir', folder, '-o', binary, ...FLAGS], {
    stderr: process.stderr,
  });
  if (error) throw error;
  return binary;
}

/** Returns the paths of the binaries. */
export async function buildWasm() {
  const binaries = [];
  for (const engine of readdirSync(STRATEGIES)) {
    if (existsSync(join(STRATEGIES, engine, 'assembly'))) binaries.push(await compile(engine));
  }
  return binaries;
}

/** Vitest calls this before the tests. */
export async function setup() {
  await buildWasm();
}
