// `npm run bench -- PATH...`: the tables of docs/performance.md, one script after another.
// The arguments go to engines.ts and cdcl-kernel.ts; the others generate their own instances.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { generated } from './lib/product.js';

function run(script: string, ...args: string[]): void {
  console.log(`\n## ${script}`);
  execFileSync(
    process.execPath,
    [...process.execArgv, join(import.meta.dirname, script), ...args],
    {
      stdio: 'inherit',
    },
  );
}

if (process.argv.length > 2) run('engines.ts', ...process.argv.slice(2));
run('techniques.ts');
run('papers.ts');
if (process.argv.length > 2) run('cdcl-kernel.ts', ...process.argv.slice(2));
run(
  'threads.ts',
  '--engines',
  'ahmaxsat,local-search',
  ...generated('max-k-sat variables=60 clauses=750', 2),
);
run('scale.ts');
