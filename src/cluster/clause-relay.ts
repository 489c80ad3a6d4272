/** Carries learnt clauses and cores in batches, of records [size, LBD, literals...]. */
import { type ClauseExchange, CORE_LBD, MAX_SHARED_SIZE } from '../shared/board/clause-exchange.js';
import { readWords, spellWords } from './layout.js';

/** For all nodes together, since each of them has to read it all. */
export const WORDS_PER_SECOND = 30_000;
const HEADER = 2;
const LBD = 1;

/** Cores go first, and then the shortest clauses. */
const rankOf = (record: number[]): number => (record[LBD] === CORE_LBD ? 0 : record.length);

export class ClauseRelay {
  /** The words that may still be sent. */
  private allowance = 0;

  constructor(
    private readonly exchange: ClauseExchange,
    private readonly sharedVarCount: number,
  ) {}

  /** The best of what was shared here in the last `seconds`. The rest is dropped. */
  report(seconds: number, nodeCount: number): string | undefined {
    const rate = WORDS_PER_SECOND / nodeCount;
    const mostSaved = Math.max(rate, HEADER + MAX_SHARED_SIZE);
    this.allowance = Math.min(this.allowance + rate * seconds, mostSaved);
    const batch: number[] = [];
    for (const record of this.drain().sort((a, b) => rankOf(a) - rankOf(b))) {
      if (record.length > this.allowance) continue;
      this.allowance -= record.length;
      batch.push(...record);
    }
    return batch.length > 0 ? spellWords(Int32Array.from(batch)) : undefined;
  }

  /** Pre: the board has a model as good as the server's. */
  take(batches: string): void {
    for (const words of batches.split(',').map(readWords)) {
      for (let at = 0; at < words.length; at += HEADER + words[at]) {
        const lits = words.subarray(at + HEADER, at + HEADER + words[at]);
        if (lits.length !== words[at] || !this.isShareable(lits)) {
          throw new Error('it holds a clause that is not of this problem');
        }
        this.exchange.send(lits, 0, lits.length, words[at + LBD]);
      }
    }
  }

  private drain(): number[][] {
    const { exchange } = this;
    const records: number[][] = [];
    for (let size = exchange.receive(); size > 0; size = exchange.receive()) {
      const lits = exchange.received.subarray(0, size);
      if (this.isShareable(lits)) records.push([size, exchange.receivedLbd, ...lits]);
    }
    return records;
  }

  private isShareable(lits: Int32Array): boolean {
    const isShared = (lit: number): boolean => lit >= 0 && lit >> 1 < this.sharedVarCount;
    return lits.length > 0 && lits.length <= MAX_SHARED_SIZE && lits.every(isShared);
  }
}
