/**
 * One connection to Valkey or Redis. It never retries: after a lost reply nobody knows what the
 * server did, so the first failure ends it for good, with a warning.
 */
import { isIP } from 'node:net';
import { Valkey } from 'iovalkey';
import { InputError, messageOf } from '../shared/base/errors.js';
import type { Address } from './address.js';
import type { Script } from './scripts.js';

/** A wait is counted in ticks, so that a pause of this process is not blamed on the server. */
const TICK_MILLISECONDS = 100;
const MAX_TICKS = 100;
const MAX_HURRIED_TICKS = 15;

/** Whether the run is over, and should not wait long. */
type Hurry = () => boolean;

export class Connection {
  isLost = false;
  /** Of all requests and replies so far. */
  bytes = 0;
  private readonly client: Valkey;
  private readonly defined = new Set<string>();
  /** The client tells the cause only to its listeners, and to commands that it has closed. */
  private cause: unknown;

  constructor(
    private readonly address: Address,
    private readonly warn: (message: string) => void,
  ) {
    const { host, port, usesTls } = address;
    this.client = new Valkey({
      host,
      port,
      family: 0,
      tls: usesTls ? { servername: isIP(host) ? undefined : host } : undefined,
      lazyConnect: true,
      connectTimeout: 0,
      retryStrategy: () => null,
      enableOfflineQueue: false,
      enableReadyCheck: false,
    });
    this.client.on('error', (error) => (this.cause ??= error));
  }

  /** Rejects with an `InputError` if the server is there and turns us away. */
  async open(isHurried: Hurry): Promise<void> {
    try {
      await answerTo(this.greet(), isHurried);
    } catch (error) {
      if (!(error instanceof Error && error.name === 'ReplyError')) return this.lose(error);
      this.close();
      throw new InputError(`the server at ${this.address.label} refuses: ${this.describe(error)}`);
    }
  }

  /** Undefined once the connection is lost. */
  async call<Request, Reply>(
    script: Script<Request, Reply>,
    keys: readonly string[],
    request: Request,
    isHurried: Hurry,
  ): Promise<Reply | undefined> {
    if (this.isLost) return undefined;
    try {
      const text = JSON.stringify(request);
      const reply = await answerTo(this.commandFor(script)(keys.length, ...keys, text), isHurried);
      this.bytes += text.length + reply.length;
      return JSON.parse(reply) as Reply;
    } catch (error) {
      this.lose(error);
      return undefined;
    }
  }

  lose(error: unknown): void {
    if (this.isLost) return;
    const cause = this.describe(this.cause ?? error);
    this.close();
    this.warn(`this node goes on alone, without the server at ${this.address.label}: ${cause}`);
  }

  close(): void {
    this.isLost = true;
    this.client.disconnect();
  }

  /** The client could log in and select by itself, but it goes on after some failures of either. */
  private async greet(): Promise<void> {
    const { client } = this;
    const { user, password, database } = this.address;
    await client.connect();
    if (password !== '') await (user === '' ? client.auth(password) : client.auth(user, password));
    await (database === 0 ? client.ping() : client.select(database));
  }

  /** A defined command sends its text once, and its digest from then on. */
  private commandFor({ name, lua }: Pick<Script, 'name' | 'lua'>): Command {
    if (!this.defined.has(name)) this.client.defineCommand(name, { lua });
    this.defined.add(name);
    return (this.client as unknown as Record<string, Command>)[name].bind(this.client);
  }

  /** A server may quote the command that it refuses, whole or cut short. */
  private describe(error: unknown): string {
    const { password } = this.address;
    const first: unknown = error instanceof AggregateError ? error.errors[0] : error;
    const message = messageOf(first).replace(/, with args beginning with.*/s, '');
    return password === '' ? message : message.replaceAll(password, '***');
  }
}

type Command = (...words: (string | number)[]) => Promise<string>;

function answerTo<Answer>(question: Promise<Answer>, isHurried: Hurry): Promise<Answer> {
  let clock: NodeJS.Timeout;
  const silence = new Promise<never>((_, reject) => {
    let ticks = 0;
    clock = setInterval(() => {
      if (++ticks >= (isHurried() ? MAX_HURRIED_TICKS : MAX_TICKS)) reject(new Error('no answer'));
    }, TICK_MILLISECONDS);
  });
  return Promise.race([question, silence]).finally(() => clearInterval(clock));
}
