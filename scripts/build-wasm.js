// Compiles each assembly/ folder to NAME.wasm beside its loader, where tests that run the
// sources find it too. The compiler takes seconds, so it runs only when its input has changed.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';

const LAYERS = ['kernels', 'strategies'].map((name) => join(import.meta.dirname, '../src', name));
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

async function compile(owner) {
  const folder = join(owner, 'assembly');
  const binary = join(owner, `${basename(owner)}.wasm`);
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
  for (const owner of LAYERS.flatMap((layer) =>
    readdirSync(layer).map((name) => join(layer, name)),
  )) {
    if (existsSync(join(owner, 'assembly'))) binaries.push(await compile(owner));
  }
  return binaries;
}

/** Vitest calls this before the tests. */
export async function setup() {
  await buildWasm();
}
