/**
 * Equivalent literals. The literals on a cycle of binary implications are equal in every model, so
 * one of them can stand for the others in all clauses. Learnt binary clauses close new cycles as
 * the search goes on. A replaced variable keeps two clauses that tie it to its representative, and
 * so still propagates; elimination takes those away unless it is frozen.
 */
import { learnt } from './analyze';
import { arena, binariesOf, binaryPool, ClauseRef, endOf, LIT_BYTES } from './clauses';
import { derive, marks, settle } from './derive';
import {
  FIRST_CLAUSE,
  FLAGS,
  FROZEN,
  LITS,
  SEARCH_NODES,
  SIZE,
  SUBSTITUTED,
  UNASSIGNED,
} from './layout';
import { addToResult, Region } from './memory';
import { arenaEnd, charge, isLive, remove } from './occurrences';
import { Lit, NO_LIT, states, valueOf } from './trail';

/** A literal in Tarjan's search for strongly connected components. Both stacks are linked lists. */
@unmanaged
class SearchNode {
  /** When it was reached, from 1, or else the earliest open literal that it is known to reach. */
  lowest: i32;
  /** How many bytes of its implications have been followed; the lowest bit is `REACHES_BACK`. */
  progress: usize;
  /** Its predecessor while on the path, then the next open literal, and at last its substitute. */
  link: Lit;
}

const NODE_BYTES = offsetof<SearchNode>() as i32;
const UNSEEN = 0;
const CLOSED = i32.MAX_VALUE;
const REACHES_BACK: usize = 1;

const nodes = changetype<Region<u8>>(SEARCH_NODES);
let reached = 0;
/** The latest of the literals that the path has left, but that are in no component yet. */
let open = NO_LIT;

export function reserveEquivalences(varCount: u64): void {
  nodes.want(2 * NODE_BYTES * varCount);
}

/** Reads the lists of binary clauses, so it comes before the occurrence lists. */
export function findEquivalences(varCount: i32): void {
  memory.fill(nodes.start, 0, nodes.bytes);
  reached = 0;
  for (let lit = 0; lit < 2 * varCount; lit++) if (nodeOf(lit).lowest == UNSEEN) searchFrom(lit);
}

export function substituteEquivalences(varCount: i32): void {
  const end = arenaEnd();
  for (let lit = 0; lit < 2 * varCount; lit++) {
    const substitute = substituteOf(lit);
    if (substitute == lit) continue;
    learnt[0] = lit ^ 1;
    learnt[1] = substitute;
    if (substitute != (lit ^ 1)) {
      derive(2, 0);
    } else {
      // Each value of this variable implies the other.
      derive(1, 0);
      return derive(0, 0);
    }
  }
  for (let clause = FIRST_CLAUSE; clause < end; clause = endOf(clause)) {
    let at = clause + LITS;
    while (at < endOf(clause) && substituteOf(arena[at]) == arena[at]) at++;
    if (at < endOf(clause) && isLive(clause)) rewrite(clause);
  }
  settle();
}

function rewrite(clause: ClauseRef): void {
  let size = 0;
  let isTautology = false;
  for (let at = clause + LITS, end = endOf(clause); at < end && !isTautology; at++) {
    const lit = substituteOf(arena[at]);
    isTautology = marks[lit ^ 1] != 0;
    if (!marks[lit]) learnt[size++] = lit;
    marks[lit] = 1;
  }
  for (let i = 0; i < size; i++) marks[learnt[i]] = 0;
  if (!isTautology) derive(size, arena[clause + FLAGS]);
  if (!isTautology || arena[clause + SIZE] > 2) addToResult(SUBSTITUTED, 1);
  remove(clause);
}

function searchFrom(root: Lit): void {
  for (let lit = enter(root, NO_LIT); lit != NO_LIT;) {
    const node = nodeOf(lit);
    const span = binariesOf(lit ^ 1);
    const at = span.start + (node.progress & ~REACHES_BACK);
    if (at == span.end || valueOf(lit) != UNASSIGNED) {
      lit = leave(lit);
      continue;
    }
    const implied = load<Lit>(binaryPool.start + at);
    const lowest = nodeOf(implied).lowest;
    if (lowest == UNSEEN) {
      lit = enter(implied, lit);
      continue;
    }
    node.progress += LIT_BYTES;
    if (lowest >= node.lowest) continue;
    node.lowest = lowest;
    node.progress |= REACHES_BACK;
  }
}

function enter(lit: Lit, predecessor: Lit): Lit {
  nodeOf(lit).lowest = ++reached;
  nodeOf(lit).link = predecessor;
  charge(1);
  return lit;
}

/** Returns the literal's predecessor. */
function leave(lit: Lit): Lit {
  const node = nodeOf(lit);
  const predecessor = node.link;
  node.link = open;
  open = lit;
  if (!(node.progress & REACHES_BACK)) closeComponent(node.lowest);
  return predecessor;
}

function closeComponent(first: i32): void {
  let best = open;
  let rest = open;
  for (; rest != NO_LIT && nodeOf(rest).lowest >= first; rest = nodeOf(rest).link) {
    if (rankOf(rest) < rankOf(best)) best = rest;
  }
  while (open != rest) {
    const member = nodeOf(open);
    open = member.link;
    member.link = best;
    member.lowest = CLOSED;
  }
}

/** A frozen variable stays in any case, and a low one is more likely to be shared. */
function rankOf(lit: Lit): i32 {
  return states[lit >> 1] == FROZEN ? lit + i32.MIN_VALUE : lit;
}

function substituteOf(lit: Lit): Lit {
  return nodeOf(lit).link;
}

function nodeOf(lit: Lit): SearchNode {
  return changetype<SearchNode>(nodes.start + (NODE_BYTES as usize) * (lit as usize));
}
