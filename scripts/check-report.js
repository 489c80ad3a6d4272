// Benchmarks Debian's clasp and toulbar2, and opens the report in Chromium; all must be on PATH.
//   node scripts/check-report.js [SCREENSHOT.png]
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AWKWARD_NAME, maxfolio, resultsIn, scratchFolder } from './campaign-support.js';

const folder = scratchFolder();
const [instances, out] = [AWKWARD_NAME, 'out'].map((name) => join(folder, name));
const sizes = ['variables=20', 'clauses=120', 'hard=20', 'maxWeight=9'];
await maxfolio('generate', 'max-k-sat', ...sizes, '--count=3', '--out', instances).exited;
const outsiders = ['clasp=clasp {old-wcnf}', `${AWKWARD_NAME}=toulbar2 -s {old-wcnf}`];
const flags = ['--engines=portfolio', ...outsiders.map((solver) => `--external=${solver}`)];
assert.equal(await maxfolio('bench', instances, ...flags, '--out', out).exited, 0);
assert.deepEqual(
  resultsIn(out).map(({ status }) => status),
  Array(9).fill('optimal'),
);

const [screenshot = join(folder, 'report.png')] = process.argv.slice(2);
const page = execFileSync(
  'chromium',
  [
    ...['--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
    ...['--disable-background-networking', '--disable-component-update'],
    ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
    `--user-data-dir=${join(folder, 'profile')}`,
    `--screenshot=${resolve(screenshot)}`,
    '--window-size=1250,2400',
    '--dump-dom',
    pathToFileURL(join(out, 'report.html')).href,
  ],
  { encoding: 'utf8', stdio: 'pipe', maxBuffer: Infinity },
);
// The cactus plot, three pairs and three instances.
assert.equal(page.match(/<svg/g).length, 7);
assert.ok(page.includes(`<td>=it's "a" &lt;script&gt; $(false) %a</td>`));
assert.doesNotMatch(page, /<script|>refuted</);
console.log('The solvers agree, and Chromium shows the report.');
