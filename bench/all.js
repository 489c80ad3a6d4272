// `npm run bench -- PATH...`: the tables of docs/performance.md, one script after another.
// The arguments go to engines.js; the other scripts generate their own instances.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { generated } from './lib/product.js';

function run(script, ...args) {
  console.log(`\n## ${script}`);
  execFileSync(process.execPath, [join(import.meta.dirname, script), ...args], {
    stdio: 'inherit',
  });
}

if (process.argv.length > 2) run('engines.js', ...process.argv.slice(2));
run('techniques.js');
run('papers.js');
run('cdcl-kernel.js');
run(
  'threads.js',
  '--engines',
  'ahmaxsat,local-search',
  ...generated('max-k-sat variables=60 clauses=750', 2),
);
run('scale.js');
