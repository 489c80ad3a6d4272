/** Shares the engine's slices among its methods, most of them to those that find better models. */

/** A way to find models. After each slice it yields whether it published one. */
export type Method = Generator<boolean | void, void, void>;

export interface Contender {
  readonly method: Method;
  /** Its claim on time while it finds nothing. */
  readonly share: number;
  /** It first runs when a method with a share of 1 has had this many slices. */
  readonly delay: number;
  readonly onModel: () => void;
}

/** What is left of a reward after each slice of the method that earned it. */
const REWARD_DECAY = 0.985;

/**
 * Stride scheduling: a slice advances its method's clock by the inverse of its claim, and the
 * earliest clock runs next. A model multiplies the claim by `1 + reward`, for a while.
 */
export function* shareTime(contenders: Contender[], reward: number): Generator<void, void, void> {
  const running = new Set(contenders.map((it) => ({ ...it, clock: it.delay, bonus: 0 })));
  while (running.size > 0) {
    const next = [...running].reduce((a, b) => (b.clock < a.clock ? b : a));
    const { done, value: published } = next.method.next();
    if (done) running.delete(next);
    if (published) next.onModel();
    next.bonus = published ? reward : next.bonus * REWARD_DECAY;
    next.clock += 1 / (next.share * (1 + next.bonus));
    yield;
  }
}
