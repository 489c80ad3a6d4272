/** `npm run soak -- --minutes N [--seed S]`: random cases until the time is up or one fails. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Case, drawCase } from './cases.js';
import { shrink, tryCase, writeCase } from './trial.js';

const SHRINKING_MILLISECONDS = 60_000;

const { values } = parseArgs({
  options: {
    minutes: { type: 'string', default: '1' },
    seed: { type: 'string', default: String(Date.now() % 2 ** 30) },
    out: { type: 'string', default: 'soak-failure' },
  },
});
if (!(Number(values.minutes) > 0) || !Number.isInteger(Number(values.seed))) {
  console.error('--minutes takes a number above 0, and --seed a whole number');
  process.exit(1);
}
const end = performance.now() + 60_000 * Number(values.minutes);
const scratch = mkdtempSync(join(tmpdir(), 'maxfolio-soak-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

async function saveFailure(failing: Case, fault: string) {
  const giveUpAt = performance.now() + SHRINKING_MILLISECONDS;
  const smallest = await shrink(failing, async (simpler) => {
    const finding = performance.now() < giveUpAt && (await tryCase(simpler, scratch));
    if (typeof finding === 'object') ({ fault } = finding);
    return typeof finding === 'object';
  });
  const { options, ownsThread } = smallest;
  const file = writeCase(smallest, values.out);
  const settings = join(values.out, 'settings.json');
  writeFileSync(settings, `${JSON.stringify({ fault, ownsThread, ...options }, null, 2)}\n`);
  console.error(`shrunk to ${file} and ${settings}: ${fault}`);
}

const counts = { proved: 0, stopped: 0, declined: 0 };
for (let seed = Number(values.seed); performance.now() < end; seed++) {
  const drawn = drawCase(seed);
  const finding = await tryCase(drawn, scratch);
  if (typeof finding === 'object') {
    console.error(`seed ${seed} fails: ${finding.fault}`);
    await saveFailure(drawn, finding.fault);
    process.exit(1);
  }
  counts[finding]++;
}
const { proved, stopped, declined } = counts;
console.log(
  `no fault from seed ${values.seed} on: ${proved} proved, ${stopped} stopped at a limit, ${declined} declined`,
);
