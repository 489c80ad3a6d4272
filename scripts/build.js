// Bundles src/ into dist/, with type declarations if given --types. One chunk per engine and
// command keeps start-up short, and bundling turns imported constants into literals.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'rolldown';
import { buildWasm } from './build-wasm.js';

process.chdir(join(import.meta.dirname, '..'));
rmSync('dist', { recursive: true, force: true });
await build({
  input: { index: 'src/index.ts', cli: 'src/cli/main.ts', worker: 'src/portfolio/worker.ts' },
  platform: 'node',
  external: (id) => /^[@#a-z]/.test(id) && !id.startsWith('src/'),
  optimization: { inlineConst: { mode: 'all', pass: 3 } },
  output: { dir: 'dist', format: 'esm', chunkFileNames: '[name]-[hash].js' },
});
for (const binary of await buildWasm()) copyFileSync(binary, join('dist', basename(binary)));
chmodSync('dist/cli.js', 0o755);
if (process.argv.includes('--types')) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
}
