import { spawn, spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { freePort, type Server, startServer } from '../../bench/lib/redis-server.js';
import { Random } from '../../src/shared/base/random.js';
import { maxfolio, outcomeOf, ROOT, scratchFiles, start } from '../cli/support.js';
import { bruteForce, randomClauses, toWcnf } from '../support/instances.js';
import { lacksServer } from './support.js';

const PASSWORD = 'not/for@logs';
const file = scratchFiles();
const clauses = randomClauses(new Random(1), 14, 200, 3);
const small = file('small.wcnf', toWcnf(clauses));
const endless = file('endless.wcnf', toWcnf(randomClauses(new Random(1), 150, 2000, 3)));
const TREE = ['--engines', 'maxsatz', '--threads', '1'];

async function until(holds: () => Promise<unknown>) {
  while (!(await holds())) await sleep(20);
}

describe.skipIf(lacksServer())('solve --cluster', () => {
  let server: Server;
  beforeAll(async () => void (server = await startServer(PASSWORD)));
  afterAll(() => server.stop());
  const flags = (id: string) => ['--cluster', server.url, '--run-id', id];

  test('nodes agree, a later one is told the verdict, and strangers are refused', async () => {
    const node = (...more: string[]) =>
      maxfolio([small, '--json', ...TREE, ...flags('a'), ...more]);
    for (const { code, stdout, stderr } of await Promise.all([node(), node('--threads', '2')])) {
      expect({ code, stderr }).toEqual({ code: 30, stderr: '' });
      expect(JSON.parse(stdout).cost).toBe(String(bruteForce(clauses)));
    }
    expect(JSON.parse((await node()).stdout)).toMatchObject({ provedBy: 'cluster' });

    const stranger = await maxfolio([endless, ...TREE, ...flags('a')]);
    expect(stranger).toMatchObject({ code: 1, stdout: '' });
    expect(stranger.stderr).toMatch(/^maxfolio: the run "a" at .* is on another instance/);
    expect((await node('--exact')).stderr).toMatch(/has other settings/);
  });

  test('a stopped node leaves its model and its open subtrees, and holds none', async () => {
    const child = start(endless, ...TREE, ...flags('b'));
    const outcome = outcomeOf(child);
    const race = async () => {
      const [key = 'none'] = await server.client.keys('maxfolio:{b}:race:*');
      return server.client.hgetall(key);
    };
    await until(async () => (await race())['holders:maxsatz'] === '1' && (await race()).model);
    child.kill('SIGTERM');
    const { code, stdout } = await outcome;
    const stored = await race();
    expect(code).toBe(10);
    expect(stdout).toContain(`o ${BigInt(stored.upper)}\n`);
    expect(stored).toMatchObject({ nodeCount: '0', 'holders:maxsatz': '0' });
    expect(Number(stored['tail:maxsatz'])).toBeGreaterThan(Number(stored['head:maxsatz']));
  });

  test('a node does not start the root again when its search moves to a worker', async () => {
    const medium = file('medium.wcnf', toWcnf(randomClauses(new Random(1), 24, 260, 3)));
    const settings = ['--set', 'maxsatz.sliceWork=200', '--set', 'portfolio.openingSlices=300'];
    const { stdout } = await maxfolio([medium, '--json', ...TREE, ...settings, ...flags('d')]);
    const { subtreesTaken, subtreesGiven } = JSON.parse(stdout).engines[0].counters;
    expect(subtreesTaken).toBe(1 + subtreesGiven);
  });

  test('each stage of an input with huge weights is a race of its own', async () => {
    const random = new Random(2);
    const weight = () => 2n ** 70n + 3n ** BigInt(random.below(40));
    const weighted = randomClauses(random, 7, 40, 2, weight);
    const lines = weighted.map(([weight, ...lits]) => {
      const formula = lits.map((lit) => `${lit < 0 ? '!' : ''}x${Math.abs(lit)}`).join(' | ');
      return `${weight}: ${formula}\n`;
    });
    const model = file('huge.txt', lines.join(''));
    const { stdout } = await maxfolio([model, '--json', '--threads', '1', ...flags('c')]);
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'optimal',
      cost: `${bruteForce(weighted)}`,
    });
    expect((await server.client.keys('maxfolio:{c}:race:*')).length).toBeGreaterThan(1);
  });

  test('a wrong password is refused, and not printed', async () => {
    const url = server.url.replace('not', 'wrong');
    const { code, stdout, stderr } = await maxfolio([small, '--cluster', url]);
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(/^maxfolio: the server at [\d.:]+ refuses: WRONGPASS[^@]*$/);
  });

  const hasOpenssl = spawnSync('openssl', ['version']).status === 0;
  test.skipIf(!hasOpenssl)('TLS, with the URL in the environment and debugging on', async () => {
    const [key, certificate, port] = [file('key.pem'), file('certificate.pem'), await freePort()];
    const request =
      'req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    spawnSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate]);
    const files = ['--tls-key-file', key, '--tls-cert-file', certificate];
    const secure = await startServer('secret', [
      ...files,
      '--tls-port',
      `${port}`,
      '--tls-auth-clients',
      'no',
    ]);
    onTestFinished(() => secure.stop());
    const MAXFOLIO_CLUSTER = `rediss://:secret@127.0.0.1:${port}/2`;
    const solve = (NODE_EXTRA_CA_CERTS?: string) => {
      const env = { MAXFOLIO_CLUSTER, NODE_EXTRA_CA_CERTS, DEBUG: '*' };
      const words = ['dist/cli.js', small, ...TREE, '--quiet', '--cluster'];
      return outcomeOf(spawn(process.execPath, words, { cwd: ROOT, env }));
    };
    expect(await solve(certificate)).toMatchObject({ code: 30, stderr: '' });
    expect(await secure.client.info('keyspace')).toMatch(/db2:keys=2,expires=2/);
    expect((await solve()).stderr).toMatch(/goes on alone.*self-signed certificate\n$/);
  });
});

test('a node that finds no server warns, and proves the optimum alone', async () => {
  const url = `redis://:secret@127.0.0.1:${await freePort()}`;
  const { code, stderr } = await maxfolio([small, ...TREE, '--quiet', '--cluster', url]);
  expect(code).toBe(30);
  expect(stderr).toMatch(/^maxfolio: warning: this node goes on alone.*ECONNREFUSED[^@]*$/);
});

/** Nothing listens on port 0, and none of these gets as far as connecting. */
const NOWHERE = 'redis://:secret@127.0.0.1:0';
test.each([
  [[small, NOWHERE], /takes one file.*redis:\/\/\*\*\*@/],
  [[small, `--clutser=${NOWHERE}`], /unknown option/],
  [[small, '--cluster', NOWHERE, '--top', '2'], /cannot be used with option '--top/],
  [['-', '--cluster', NOWHERE], /takes a file on disk/],
  [[small, '--run-id', 'a'], /--run-id goes with --cluster/],
])('misuse %# is refused without the password', async (words, message) => {
  const { code, stderr } = await maxfolio(words);
  expect(code).toBe(1);
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain('secret');
});
