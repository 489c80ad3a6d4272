// Bundles src/ into dist/, with type declarations if given --types. One chunk per engine and
// command keeps start-up short, and bundling turns imported constants into literals.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'rolldown';
import { buildWasm } from './build-wasm.js';

const ENTRIES = {
  index: 'src/index.ts',
  cli: 'src/cli/main.ts',
  worker: 'src/portfolio/worker.ts',
};

process.chdir(join(import.meta.dirname, '..'));
rmSync('dist', { recursive: true, force: true });
// Built apart, so that each entry has all that it needs to start in one file.
for (const [name, input] of Object.entries(ENTRIES)) {
  await build({
    input: { [name]: input },
    platform: 'node',
    external: (id) => /^[@#a-z]/.test(id) && !id.startsWith('src/'),
    preserveEntrySignatures: 'allow-extension',
    optimization: { inlineConst: { mode: 'all', pass: 3 } },
    output: {
      dir: 'dist',
      format: 'esm',
      chunkFileNames: `${name}-[name]-[hash].js`,
      codeSplitting: { groups: [{ name: 'core', tags: ['$initial'] }] },
    },
  });
}
for (const binary of await buildWasm()) copyFileSync(binary, join('dist', basename(binary)));
chmodSync('dist/cli.js', 0o755);
if (process.argv.includes('--types')) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
}
