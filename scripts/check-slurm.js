// Checks --executor slurm against a real Slurm: scripts/one-node-slurm.sh node scripts/check-slurm.js
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  AWKWARD_NAME,
  linesOf,
  maxfolio,
  resultsIn,
  scratchFolder,
  until,
} from './campaign-support.js';

const folder = scratchFolder();
const instances = join(folder, AWKWARD_NAME);
await maxfolio('generate', 'max-cut', 'vertices=8', 'edges=14', '--count=6', '--out', instances)
  .exited;
const oneInstance = join(instances, readdirSync(instances)[0]);

const queue = () => execFileSync('squeue', ['--noheader', '--format=%j']).toString().trim();
const summaryOf = (out) =>
  resultsIn(out)
    .map(({ contestant, instance, status, cost }) => [contestant, instance.path, status, cost])
    .sort();

/** A campaign of one run, whose solver waits until the file `gate` has a line. */
function gatedCampaign(name) {
  const [out, starts, gate] = ['out', 'starts', 'gate'].map((part) => join(folder, name + part));
  const solver = `echo x >>${starts}; until test -s ${gate}; do sleep 0.1; done; echo s UNKNOWN #`;
  const flags = ['--external', `gated=${solver}`, '--executor=slurm', '--out', out];
  return { out, starts, gate, ...maxfolio('bench', oneInstance, ...flags) };
}

test('after kill -9 each run is made once, with the status that it has locally', async () => {
  const starts = join(folder, 'starts');
  const flags = [instances, '--engines=portfolio', '--memory-limit=500', '--jobs=2'];
  flags.push('--external', `idle=echo {file} >>${starts}; echo s UNKNOWN`);
  const [local, cluster] = ['local', `${AWKWARD_NAME} out`].map((name) => join(folder, name));
  const bench = () => maxfolio('bench', ...flags, '--executor=slurm', '--out', cluster);

  const first = bench();
  await until(() => linesOf(starts).length > 0);
  first.child.kill('SIGKILL');
  await first.exited;
  assert.equal(await bench().exited, 0);
  assert.equal(linesOf(starts).length, 6);
  assert.equal(await maxfolio('bench', ...flags, '--out', local).exited, 0);
  assert.deepEqual(summaryOf(cluster), summaryOf(local));
});

test('Ctrl-C cancels the array', async () => {
  const { out, starts, child, exited } = gatedCampaign('interrupted');
  await until(() => linesOf(starts).length === 1);
  child.kill('SIGINT');
  assert.equal(await exited, 130);
  await until(() => queue() === '');
  assert.deepEqual(resultsIn(out), []);
});

test('a task that Slurm ends is run again', async () => {
  const { out, starts, gate, exited } = gatedCampaign('lost');
  await until(() => linesOf(starts).length === 1);
  execFileSync('scancel', [`--name=${queue()}`]);
  await until(() => linesOf(starts).length === 2);
  writeFileSync(gate, 'open\n');
  assert.equal(await exited, 0);
  assert.deepEqual(summaryOf(out), [['gated', oneInstance, 'unknown', null]]);
});

test('tune writes a configuration', async () => {
  const out = join(folder, 'best.json');
  const flags = ['--engine=core-guided', '--budget=3', '--executor=slurm', '--out', out];
  assert.equal(await maxfolio('tune', instances, ...flags).exited, 0);
  assert.deepEqual(JSON.parse(readFileSync(out, 'utf8')).engines, ['core-guided']);
});
