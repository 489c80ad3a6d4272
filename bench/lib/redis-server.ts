// A redis-server of one's own, on a free loopback port.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Valkey } from 'iovalkey';

export const hasRedisServer = spawnSync('redis-server', ['--version']).status === 0;

export interface Server {
  readonly url: string;
  readonly process: ChildProcess;
  /** For looking at the server and meddling with it. */
  readonly client: Valkey;
  stop(): void;
}

const HOST = '127.0.0.1';

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

export async function startServer(password = '', flags: readonly string[] = []): Promise<Server> {
  const port = await freePort();
  const settings = [
    '--bind',
    HOST,
    '--port',
    String(port),
    '--save',
    '',
    '--requirepass',
    password,
  ];
  const child = spawn('redis-server', [...settings, ...flags]);
  const kill = (): void => void child.kill('SIGKILL');
  process.once('exit', kill);
  await new Promise<void>((resolve, reject) => {
    let log = '';
    child.on('error', reject).on('exit', () => reject(new Error(`redis-server ended: ${log}`)));
    child.stdout.on('data', (chunk) => {
      if (/ready to accept connections/i.test((log += String(chunk)))) resolve();
    });
  });
  const client = new Valkey({ host: HOST, port, password, retryStrategy: () => null });
  return {
    url: `redis://${password && `:${encodeURIComponent(password)}@`}${HOST}:${port}`,
    process: child,
    client: client.on('error', () => undefined),
    stop() {
      client.disconnect();
      process.off('exit', kill);
      kill();
    },
  };
}
