/**
 * Which value a decision takes. Saved phases (Pipatsrisawat and Darwiche) return to where the
 * search was. Target phases (Biere and Fleury) return to its longest assignment without a conflict,
 * which finds models sooner. A guide overrules both, to keep the search near a good model.
 */
import { withCapacity } from '../../shared/base/arrays.js';
import type { Assignment, Lit, Var } from '../../shared/problem/literals.js';
import { SAVED_PHASES } from './assembly/layout.js';
import type { Machine } from './machine.js';
import type { Trail } from './trail.js';

/** Phases are stored as the literal's value, with 0 for no preference. */
const phaseOf = (lit: Lit): number => 1 - 2 * (lit & 1);

export class Phases {
  /** Whether the guide is a whole model, which leaves the saved phases little to say. */
  followsModel = false;
  private saved!: Int8Array;
  private target = new Int8Array(0);
  private guide = new Int8Array(0);
  private targetSize = 0;
  /** The longest target since `saveBest`. */
  private best = new Int8Array(0);
  private bestSize = 0;

  constructor(machine: Machine) {
    machine.keepCurrent(() => (this.saved = machine.view(Int8Array, SAVED_PHASES)));
  }

  reserveVariables(count: number): void {
    this.target = withCapacity(this.target, count);
    this.best = withCapacity(this.best, count);
    this.guide = withCapacity(this.guide, count);
  }

  /** A variable that has never had a value is set to false. */
  literalFor(variable: Var, useTarget: boolean): Lit {
    let phase = this.guide[variable];
    if (phase === 0 && useTarget) phase = this.target[variable];
    if (phase === 0) phase = this.saved[variable];
    return (variable << 1) | (phase > 0 ? 0 : 1);
  }

  /** Prefers `lit` until the search assigns its variable. */
  save(lit: Lit): void {
    this.saved[lit >> 1] = phaseOf(lit);
  }

  /** Starts the search from `model`, which may cover only the first variables. */
  saveAll(model: Assignment): void {
    copyPhases(model, this.saved);
    this.clearTarget();
  }

  saveBest(): void {
    const { best, saved } = this;
    for (let variable = 0; variable < Math.min(best.length, saved.length); variable++) {
      if (best[variable] !== 0) saved[variable] = best[variable];
    }
    this.bestSize = 0;
  }

  saveConstant(value: boolean): void {
    this.saved.fill(value ? 1 : -1);
  }

  /** Prefers `lit` until `clearGuide`. */
  guideTo(lit: Lit): void {
    this.guide[lit >> 1] = phaseOf(lit);
  }

  guideToAll(model: Assignment): void {
    copyPhases(model, this.guide);
    this.followsModel = true;
  }

  clearGuide(): void {
    this.guide.fill(0);
    this.followsModel = false;
  }

  /** At a conflict: aims at the levels below it if they beat the target, and says if they did. */
  updateTarget(trail: Trail): boolean {
    const size = trail.levelEnds[trail.level - 1];
    if (size <= this.targetSize) return false;
    const { target } = this;
    const { lits } = trail;
    for (let at = trail.levelEnds[0]; at < size; at++) target[lits[at] >> 1] = phaseOf(lits[at]);
    this.targetSize = size;
    if (size > this.bestSize) this.best.set(target);
    this.bestSize = Math.max(this.bestSize, size);
    return true;
  }

  /** Lets the next assignment replace the target, however short it is. */
  releaseTarget(): void {
    this.targetSize = 0;
  }

  clearTarget(): void {
    this.target.fill(0);
    this.releaseTarget();
  }
}

function copyPhases(model: Assignment, phases: Int8Array): void {
  const count = Math.min(model.length, phases.length);
  for (let variable = 0; variable < count; variable++) phases[variable] = 2 * model[variable] - 1;
}
