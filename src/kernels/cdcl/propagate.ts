/**
 * Unit propagation with two watched literals (Moskewicz et al.), blocking literals (Chu, Harwood
 * and Stuckey) and a search for the new watch that resumes where it last ended (Gent).
 */
import {
  BINARY_CONFLICT,
  BLOCKER,
  type ClauseRef,
  type Clauses,
  LITS,
  NO_CLAUSE,
  RESUME,
  SIZE,
  WATCH_WORDS,
  WATCHED,
} from './clauses.js';
import { END, LIMIT, SPAN_SHIFT, START } from './flat-lists.js';
import type { CdclCounters } from './options.js';
import { FALSE, type Trail, TRUE, UNASSIGNED } from './trail.js';

const NO_LIMIT = 2 ** 30 - 1;

export class Propagator {
  /** Literals propagated and clauses visited so far: the clock by which budgets are kept. */
  work = 0;

  constructor(
    private readonly trail: Trail,
    private readonly clauses: Clauses,
    private readonly counters: CdclCounters,
  ) {}

  /**
   * Returns a falsified clause, or `NO_CLAUSE` at the fixed point. Most of the solver's time is
   * spent here, so assigning and watching are written out on local copies of the arrays.
   * It stops short of the fixed point if `head` reaches `limit`.
   */
  propagate(limit = NO_LIMIT): ClauseRef {
    const { trail } = this;
    const { values, levels, reasons, lits, level } = trail;
    const { arena, binaries, watches } = this.clauses;
    const { items: others, spans: binarySpans } = binaries;
    const { spans } = watches;
    let { head, size } = trail;
    let conflict = NO_CLAUSE;
    let work = 0;

    while (head < size && head < limit && conflict === NO_CLAUSE) {
      const falsified = lits[head++] ^ 1;
      const span = falsified << SPAN_SHIFT;

      const binaryStart = binarySpans[span + START];
      const binaryEnd = binarySpans[span + END];
      for (let at = binaryStart; at < binaryEnd; at++) {
        const other = others[at];
        const value = values[other];
        if (value === TRUE) continue;
        if (value === FALSE) {
          arena[BINARY_CONFLICT + LITS] = falsified;
          arena[BINARY_CONFLICT + LITS + 1] = other;
          conflict = BINARY_CONFLICT;
          break;
        }
        values[other] = TRUE;
        values[other ^ 1] = FALSE;
        levels[other >> 1] = level;
        reasons[other >> 1] = ~falsified;
        lits[size++] = other;
      }
      if (conflict !== NO_CLAUSE) break;

      let { items } = watches;
      let read = spans[span + START];
      let write = read;
      const end = spans[span + END];
      work = (work + 1 + ((binaryEnd - binaryStart + end - read) >> 3)) | 0;
      while (read < end) {
        const blocker = items[read + BLOCKER];
        const clause = items[read + WATCHED];
        read += WATCH_WORDS;
        if (values[blocker] === TRUE) {
          items[write + BLOCKER] = blocker;
          items[write + WATCHED] = clause;
          write += WATCH_WORDS;
          continue;
        }

        work = (work + 1) | 0;
        const other = arena[clause + LITS] ^ arena[clause + LITS + 1] ^ falsified;
        const otherValue = values[other];
        let newBlocker = other;
        if (otherValue !== TRUE) {
          const resume = clause + arena[clause + RESUME];
          const clauseEnd = clause + LITS + arena[clause + SIZE];
          let at = resume;
          while (at < clauseEnd && values[arena[at]] === FALSE) at++;
          if (at === clauseEnd) {
            at = clause + LITS + 2;
            while (at < resume && values[arena[at]] === FALSE) at++;
            if (at === resume) at = clauseEnd;
          }

          if (at < clauseEnd) {
            const found = arena[at];
            arena[clause + RESUME] = at - clause;
            if (values[found] === UNASSIGNED) {
              arena[clause + LITS] = other;
              arena[clause + LITS + 1] = found;
              arena[at] = falsified;
              const target = found << SPAN_SHIFT;
              if (spans[target + END] === spans[target + LIMIT]) {
                watches.enlarge(target);
                items = watches.items;
              }
              const slot = spans[target + END];
              items[slot + BLOCKER] = other;
              items[slot + WATCHED] = clause;
              spans[target + END] = slot + WATCH_WORDS;
              continue;
            }
            newBlocker = found;
          } else if (otherValue === UNASSIGNED) {
            values[other] = TRUE;
            values[other ^ 1] = FALSE;
            levels[other >> 1] = level;
            reasons[other >> 1] = clause;
            lits[size++] = other;
          } else {
            conflict = clause;
            read -= WATCH_WORDS;
            while (read < end) items[write++] = items[read++];
            break;
          }
        }
        items[write + BLOCKER] = newBlocker;
        items[write + WATCHED] = clause;
        write += WATCH_WORDS;
      }
      spans[span + END] = write;
    }

    this.counters.propagations += head - trail.head;
    this.work += work;
    trail.head = head;
    trail.size = size;
    return conflict;
  }
}
