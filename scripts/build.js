// Makes the released build in dist/, with type declarations if given --types.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { wasmModules } from './build-wasm.js';
import { bundle, ROOT, withKernels, withoutChecks, withRequire } from './bundle.js';

process.chdir(ROOT);
const plugins = [withKernels(await wasmModules('released')), withoutChecks];
rmSync('dist', { recursive: true, force: true });
const dir = 'dist';
await bundle('cli', 'src/cli/main.ts', { dir, plugins: [...plugins, withRequire] });
await bundle('maxfolio-worker', 'src/portfolio/threads/worker.ts', {
  dir,
  plugins: [...plugins, withRequire],
});
// The library keeps its imports, which users' bundlers must be able to follow.
await bundle('index', 'src/index.ts', { dir, plugins });
// For loaders that cannot require an ES module, such as Jest's.
await bundle('index', 'src/index.ts', { dir, plugins, format: 'cjs' });
chmodSync('dist/cli.js', 0o755);
if (process.argv.includes('--types')) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
