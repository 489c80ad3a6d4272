/** What `prove` takes and gives. */
import type { Source } from '../formats/byte-source.js';
import type { Verdict } from './checker/format.js';

export const PROOF_METHODS = [
  'auto',
  'read-once',
  'crossing-free',
  'substitute',
  'split',
  'pigeonhole',
  'branch',
  'saturation',
  'shortest',
] as const;
export type ProofMethod = (typeof PROOF_METHODS)[number];

export interface ProveOptions {
  /** The path of the proof. The file appears only once it is whole. */
  readonly out: string;
  readonly method?: ProofMethod;
  /** A circular refutation to translate, in place of a method. */
  readonly circular?: Source;
  /** Seconds, after which a proof of the lower bound reached is written. */
  readonly timeLimit?: number;
  /** For the search for a best model. The proof is built on the calling thread. */
  readonly threads?: number;
  /** Ends the run as the time limit does. */
  readonly signal?: AbortSignal;
  /** Called a few times a second. */
  readonly onProgress?: (progress: ProofProgress) => void;
  readonly onWarning?: (message: string) => void;
}

export interface ProofProgress extends Omit<Verdict, 'status'> {
  readonly seconds: number;
}

export interface ProofResult extends Verdict, ProofProgress {
  readonly bytes: number;
  /** How often each rule and each method was used. The names may change between releases. */
  readonly counters: Readonly<Record<string, number>>;
}
