/**
 * One node of a search across machines. Each race is stored under a digest of its formula, so the
 * stages of a solve never mix, even if nodes reach them at different times.
 */
import { randomBytes } from 'node:crypto';
import type { Peers, Seat } from '../portfolio/peers.js';
import { InputError } from '../shared/base/errors.js';
import type { Formula } from '../shared/problem/formula.js';
import type { Problem } from '../shared/problem/problem.js';
import type { Address } from './address.js';
import { Bridge, type Link } from './bridge.js';
import { Connection } from './connection.js';
import { digestOf, digestOfClauses, type Identity } from './identity.js';
import { clauseKey, EXPIRY_SECONDS, LAYOUT_VERSION, raceKey, runKey } from './layout.js';
import { TIMING, type Timing } from './pace.js';
import { ENROL, JOIN } from './scripts.js';

export interface ClusterOptions {
  readonly address: Address;
  readonly identity: Identity;
  /** By default, a digest of the instance and the settings. */
  readonly runId?: string | undefined;
  readonly warn: (message: string) => void;
  /** Cuts the wait for a silent server short. */
  readonly signal?: AbortSignal;
  readonly timing?: Timing;
}

const DIFFERENCES = {
  layout: 'is stored in another layout, by another version of maxfolio',
  instance: 'is on another instance',
  settings: 'has other settings',
  build: 'has another build of maxfolio',
  problem: 'has simplified the instance to another problem',
};

export class Cluster implements Peers {
  private readonly connection: Connection;
  private readonly runId: string;

  /** Rejects with an `InputError` if the id belongs to another run. The caller must `close` it. */
  static async enter(options: ClusterOptions): Promise<Cluster> {
    const cluster = new Cluster(options);
    await cluster.enrol();
    return cluster;
  }

  private constructor(private readonly options: ClusterOptions) {
    const { address, identity, warn } = options;
    this.connection = new Connection(address, warn);
    this.runId = options.runId ?? digestOf(identity.instance, identity.settings);
  }

  async join(formula: Formula, problem: Problem, threads: number): Promise<Seat | undefined> {
    const link = await this.link(formula, problem, threads);
    return (
      link && {
        firstThread: link.member.firstThread,
        mirror: (board, plan, lastSlices) => new Bridge(link, board, problem, plan).run(lastSlices),
      }
    );
  }

  async link(formula: Formula, problem: Problem, threads: number): Promise<Link | undefined> {
    const { connection, runId, isHurried } = this;
    if (connection.isLost) return undefined;
    const { identity, timing = TIMING } = this.options;
    // With the identity in its name, a race is safe from strangers even if the run's key is lost.
    const { build, settings } = identity;
    const race = raceKey(
      runId,
      digestOf(build, settings, digestOfClauses(formula, formula.weights)),
    );
    const member = {
      node: randomBytes(8).toString('hex'),
      threads,
      leaseMilliseconds: timing.leaseMilliseconds,
      expirySeconds: EXPIRY_SECONDS,
    };
    const digest = digestOfClauses(problem, problem.exactWeights);
    const place = await connection.call(JOIN, [race], { ...member, problem: digest }, isHurried);
    if (!place) return undefined;
    if (place.problem !== digest) this.refuse('problem');
    const { epoch, firstThread } = place;
    const keys = [race, clauseKey(runId, epoch), runKey(runId)];
    return { connection, keys, member: { ...member, epoch, firstThread }, timing };
  }

  close(): void {
    this.connection.close();
  }

  private async enrol(): Promise<void> {
    const { connection, isHurried } = this;
    const { instance, settings, build } = this.options.identity;
    const fields = [
      ['layout', LAYOUT_VERSION],
      ['instance', instance],
      ['settings', settings],
      ['build', build],
    ] as const;
    await connection.open(isHurried);
    const enrolment = { fields, expirySeconds: EXPIRY_SECONDS };
    const admission = await connection.call(ENROL, [runKey(this.runId)], enrolment, isHurried);
    if (admission?.differs) this.refuse(admission.differs);
  }

  private refuse(difference: keyof typeof DIFFERENCES): never {
    this.close();
    const run = `the run "${this.runId}" at ${this.options.address.label}`;
    throw new InputError(`${run} ${DIFFERENCES[difference]}. Choose another --run-id`);
  }

  private readonly isHurried = (): boolean => this.options.signal?.aborted ?? false;
}
