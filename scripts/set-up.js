// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a
// fresh clone. It writes to standard error only: standard output belongs to the solver.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestIn = (folder) =>
  Math.max(
    ...readdirSync(folder, { recursive: true })
      .filter((name) => !name.endsWith('.wasm.js'))
      .map((name) => modified(join(folder, name))),
  );
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}
if (modified('dist/cli.js') < Math.max(newestIn('src'), newestIn('scripts'))) {
  run('node scripts/build.js');
}
