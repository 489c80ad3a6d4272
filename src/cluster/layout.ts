/**
 * What the server stores, and how numbers are spelt there.
 *
 * A run is a hash of its `layout` and its `Identity`. Each of its races has a stream of clauses,
 * which may be lost without harm, and one hash for all else. The server may evict a key, but never
 * a part of one, so open subtrees cannot vanish and leave their tree looking closed. The fields:
 *
 *   problem, epoch          the digest of the simplified problem; a name for this life of the hash
 *   upper, model, lower     the best model with its cost, and the lower bound
 *   nodes, nodeCount        each node's threads, as JSON by its name
 *   rank:NODE, threadCount  the threads of the nodes before it; those of all
 *   lease:NODE, round:NODE  when its lease ends; how many of its reports have come
 *   sweepAt                 when the leases are next looked at
 *   trees                   the engines that have a tree here, each followed by a comma
 *   open:ENGINE:N           a queue of open cubes, from head:ENGINE up to tail:ENGINE
 *   held:ENGINE:NODE        cubes on lease, each followed by a comma; holders:ENGINE counts these
 *   effort:ENGINE, progress:ENGINE   sums over all nodes, for their schedulers
 *
 * Invariant: a model that beats `upper` has one as good in an open or held cube of each tree.
 */
import type { Assignment } from '../shared/problem/literals.js';

/** Any change to what is stored takes a new number. */
export const LAYOUT_VERSION = '1';
/** Keys go this long after the last node does. */
export const EXPIRY_SECONDS = 14 * 24 * 3600;

export const runKey = (runId: string): string => `maxfolio:{${runId}}:run`;
export const raceKey = (runId: string, race: string): string => `maxfolio:{${runId}}:race:${race}`;
export const clauseKey = (runId: string, epoch: string): string =>
  `maxfolio:{${runId}}:clauses:${epoch}`;

/** Lua's numbers are doubles, so costs are compared as text of one length. */
export const spellCost = (cost: bigint): string => String(cost).padStart(20, '0');

export const spellWords = ({ buffer, byteOffset, byteLength }: Int32Array): string =>
  Buffer.from(buffer, byteOffset, byteLength).toString('base64');

export const readWords = (text: string): Int32Array =>
  new Int32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer);

export function spellModel(model: Assignment): string {
  const bytes = Buffer.alloc(Math.ceil(model.length / 8));
  for (let at = 0; at < model.length; at++) bytes[at >> 3] |= model[at] << (at & 7);
  return bytes.toString('base64');
}

export function readModel(text: string, into: Assignment): void {
  const bytes = Buffer.from(text, 'base64');
  for (let at = 0; at < into.length; at++) into[at] = (bytes[at >> 3] >> (at & 7)) & 1;
}
