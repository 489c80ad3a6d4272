/** One problem, written for maxfolio and for a peer. */
export interface Comparison {
  readonly name: string;
  /** The lines of the model in text. */
  readonly lines: readonly string[];
  readonly peer: 'CP-SAT' | 'clingo';
  /** The peer's model, which lies beside this file. */
  readonly program: string;
  /** What that model reads: JSON for CP-SAT, and facts for clingo. */
  readonly data: string;
}

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
