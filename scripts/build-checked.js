// The sources, run as they are, keep their assertions. This makes the two things that they need to
// run: checked kernels beside their loaders, and a checked worker in build/.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { wasmModules } from './build-wasm.js';
import { bundle, ROOT } from './bundle.js';

/** Vitest calls this before the tests. */
export async function setup() {
  for (const [path, text] of await wasmModules('checked')) writeFileSync(path, text);
  rmSync(join(ROOT, 'build'), { recursive: true, force: true });
  await bundle('maxfolio-worker', 'src/portfolio/threads/worker.ts', { dir: 'build' });
}

if (process.argv[1] === import.meta.filename) await setup();
