/** What the scripts are given and return, as JSON. `layout.ts` says how values are spelt. */
import type { Rank } from '../portfolio/schedule/roles.js';
import type { Identity } from './identity.js';

export interface Enrolment {
  /** Names and values, in the order in which they are compared. */
  readonly fields: readonly (readonly [keyof Identity | 'layout', string])[];
  readonly expirySeconds: number;
}

export interface Admission {
  /** The first field in which the run differs. */
  readonly differs?: keyof Identity | 'layout';
}

export interface Member {
  readonly node: string;
  readonly threads: number;
  readonly leaseMilliseconds: number;
  readonly expirySeconds: number;
}

export interface Application extends Member {
  readonly problem: string;
}

export interface Place {
  readonly problem: string;
  readonly epoch: string;
  readonly firstThread: number;
}

/** All of it rests on `upper`, whose model comes along unless the server has one as good. */
export interface Report extends Member, Omit<Place, 'problem'> {
  /** How many reports came before. */
  readonly round: number;
  readonly upper: string;
  readonly model?: string | undefined;
  readonly lower: string;
  readonly clauses?: string | undefined;
  /** The last entry of the stream that the node has read. */
  readonly cursor: string;
  /** By engine. */
  readonly trees: Readonly<Record<string, TreeReport | undefined>>;
  /** By engine, since the last report that had it. */
  readonly work?: Readonly<Record<string, Work>> | undefined;
  readonly isLeaving: boolean;
}

/** In the units of the scheduler's gauges. It steers, and proves nothing. */
export interface Work {
  readonly effort: number;
  readonly progress: number;
}

export interface TreeReport {
  /** A cube for the queue. */
  readonly gift?: string | undefined;
  /** Replaces what the node holds: the rest of that is closed or given away. */
  readonly held?: string | undefined;
  readonly isHungry: boolean;
}

export interface News {
  readonly nodeCount: number;
  readonly rank: Rank;
  /** The node's lease had ended, and all that it held was opened again. It has a new one. */
  readonly hadLapsed: boolean;
  readonly upper: string;
  /** If `upper` beats the report's. */
  readonly model?: string;
  readonly lower: string;
  /** The others' batches, each followed by a comma. */
  readonly clauses: string;
  readonly cursor: string;
  readonly trees: Readonly<Record<string, TreeNews | undefined>>;
  /** That of all nodes, for the engines of the report's. */
  readonly work: Readonly<Record<string, Work | undefined>>;
}

export interface TreeNews {
  /** A cube that the node holds from now on. */
  readonly grant?: string;
  /** The length of the queue. */
  readonly stock: number;
}
