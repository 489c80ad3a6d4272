/** The vocabulary of the two proof formats, which docs/proofs.md and docs/max-resolution.md define. */
export const FORMAT_NAME = 'maxres';
export const FORMAT_VERSION = 1;
export const VERIPB_NAME = 'pseudo-Boolean';
export const VERIPB_HEADER = `${VERIPB_NAME} proof version 1.2`;

/** Max-resolution alone, with splits, and with virtual steps too (Rollon and Larrosa). */
export const PROOF_SYSTEMS = ['res', 'res-s', 'res-sv'] as const;
export type ProofSystem = (typeof PROOF_SYSTEMS)[number];

export interface Verdict {
  /** `bound`: no model costs less than `lowerBound`, but none is shown to cost that little. */
  readonly status: 'optimal' | 'unsatisfiable' | 'bound';
  /** If there is no model, this is one more than the total weight of the soft clauses. */
  readonly lowerBound: bigint;
  /** The cost of the proof's model; null if it has none. */
  readonly cost: bigint | null;
  readonly steps: number;
}
