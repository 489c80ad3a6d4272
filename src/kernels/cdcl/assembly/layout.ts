/** What both sides know of the kernel's memory. This file is TypeScript and AssemblyScript. */

export const TRUE = 1;
export const FALSE = -1;
export const UNASSIGNED = 0;

export const NO_VAR = -1;
export const NO_REASON = 0;
export const NO_CLAUSE = 0;

/** The states of a variable. */
export const ACTIVE = 0;
export const FROZEN = 1;
export const ELIMINATED = 2;

/** The words of a clause's record. `RESUME` is where the last search for a new watch ended. */
export const FLAGS = 0;
export const RESUME = 1;
export const SIZE = 2;
export const LITS = 3;

/** The bits of `FLAGS`. The LBD lies above them. */
export const LEARNT = 1;
/** It goes at the next compaction at which it is not a reason. Until then it is still valid. */
export const GARBAGE = 2;
export const UNWATCHED = 4;
export const VIVIFIED = 8;
/** Set when the clause takes part in a conflict; each reduction clears one of the two. */
export const USED = 16;
export const USED_EARLIER = 32;
/** Only while a variable of the clause is a candidate for elimination. */
export const IN_GATE = 64;
/** Only during a walk, while the clause is on its list of broken ones. */
export const IS_BROKEN = 128;
export const LBD_SHIFT = 8;
export const FLAG_MASK = (1 << LBD_SHIFT) - 1;

/** A record that stands in for whichever binary clause is in conflict. */
export const BINARY_CONFLICT = 1;
export const FIRST_CLAUSE = BINARY_CONFLICT + LITS + 2;

/**
 * The words of an eliminated variable's block. Its clauses follow, each after its size: up to
 * `BLOCK_SPLIT` those with the pivot, and up to `BLOCK_END` those with the pivot's negation.
 */
export const BLOCK_PREVIOUS = 0;
export const BLOCK_PIVOT = 1;
export const BLOCK_SPLIT = 2;
export const BLOCK_END = 3;
export const BLOCK_CLAUSES = 4;
export const NO_BLOCK = 0;

/** The first words of the memory take the results that a routine has no room to return. */
export const TRAIL_HEAD = 1;
export const TRAIL_SIZE = 2;
export const WORK_DONE = 3;
export const MET_COUNT = 4;
export const ARENA_END = 5;
export const IS_REFUTED = 6;
export const LAST_BLOCK = 7;
/** What a round of inprocessing has done so far. */
export const SUBSTITUTED = 8;
export const SUBSUMED = 9;
export const STRENGTHENED = 10;
export const ELIMINATIONS = 11;
export const GATES = 12;
export const RESULT_WORDS = 16;

/**
 * The regions in the order that they lie in, each named by the address of the record that says
 * where. Those before `COUNTS` grow with the variables, and the next are empty until inprocessing.
 */
export const REGION_RECORD = 16;
export const VALUES = 4 * RESULT_WORDS;
export const LEVELS = VALUES + REGION_RECORD;
export const REASONS = LEVELS + REGION_RECORD;
export const TRAIL = REASONS + REGION_RECORD;
export const LEVEL_ENDS = TRAIL + REGION_RECORD;
export const STATES = LEVEL_ENDS + REGION_RECORD;
export const SAVED_PHASES = STATES + REGION_RECORD;
export const LEARNT_LITS = SAVED_PHASES + REGION_RECORD;
export const MET = LEARNT_LITS + REGION_RECORD;
export const SEEN = MET + REGION_RECORD;
export const LEVEL_STAMPS = SEEN + REGION_RECORD;
export const VERDICTS = LEVEL_STAMPS + REGION_RECORD;
export const JUDGED = VERDICTS + REGION_RECORD;
export const LEVEL_SIZES = JUDGED + REGION_RECORD;
export const IS_OPEN = LEVEL_SIZES + REGION_RECORD;
export const OPENED = IS_OPEN + REGION_RECORD;
export const OPEN_COUNTS = OPENED + REGION_RECORD;
export const REPLACEMENTS = OPEN_COUNTS + REGION_RECORD;
export const ACTIVITIES = REPLACEMENTS + REGION_RECORD;
export const HEAP = ACTIVITIES + REGION_RECORD;
export const HEAP_POSITIONS = HEAP + REGION_RECORD;
export const QUEUE_STAMPS = HEAP_POSITIONS + REGION_RECORD;
export const OLDER = QUEUE_STAMPS + REGION_RECORD;
export const NEWER = OLDER + REGION_RECORD;
export const SPANS = NEWER + REGION_RECORD;
export const COUNTS = SPANS + REGION_RECORD;
export const CHECKSUMS = COUNTS + REGION_RECORD;
export const MARKS = CHECKSUMS + REGION_RECORD;
export const SWEPT = MARKS + REGION_RECORD;
export const TRIED = SWEPT + REGION_RECORD;
export const SEARCH_NODES = TRIED + REGION_RECORD;
export const BLOCK_OF = SEARCH_NODES + REGION_RECORD;
export const EXTENSION = BLOCK_OF + REGION_RECORD;
export const BROKEN = EXTENSION + REGION_RECORD;
export const FLIPS = BROKEN + REGION_RECORD;
export const BINARIES = FLIPS + REGION_RECORD;
export const ARENA = BINARIES + REGION_RECORD;
export const WATCHES = ARENA + REGION_RECORD;
