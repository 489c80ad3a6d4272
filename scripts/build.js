// Makes the released build in dist/, with type declarations if given --types.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { wasmModules } from './build-wasm.js';
import { bundle, ROOT, withKernels, withoutChecks } from './bundle.js';

const ENTRIES = {
  index: 'src/index.ts',
  cli: 'src/cli/main.ts',
  'maxfolio-worker': 'src/portfolio/threads/worker.ts',
};

process.chdir(ROOT);
const plugins = [withKernels(await wasmModules('released')), withoutChecks];
rmSync('dist', { recursive: true, force: true });
for (const [name, input] of Object.entries(ENTRIES)) {
  await bundle(name, input, { dir: 'dist', plugins });
}
// For loaders that cannot require an ES module, such as Jest's.
await bundle('index', ENTRIES.index, { dir: 'dist', plugins, format: 'cjs' });
chmodSync('dist/cli.js', 0o755);
if (process.argv.includes('--types')) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
