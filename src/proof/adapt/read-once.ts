/** If no soft line is used twice, each resolution step is a max-resolution step as it stands. */
import { type Adapter, Placement, reusedLines } from './refutation.js';

export const adaptReadOnce: Adapter = function* (proof, refutation, weight) {
  if (reusedLines(proof, refutation).length > 0) return undefined;
  const placed = new Placement();
  for (const step of refutation.steps) {
    const [first, second] = step.premises;
    placed.set(step, proof.cut(weight, placed.of(first), placed.of(second)));
    yield;
  }
  return placed.of(refutation.root);
};
