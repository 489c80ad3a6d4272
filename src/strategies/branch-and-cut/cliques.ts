/**
 * Clique cuts. Propagation shows which literals exclude each other, also through variables that
 * the relaxation lacks. Of a clique in that graph at most one holds, though its pairs allow 1/2 each.
 */
import { type Row, rowOver } from '../../kernels/lp/linear-model.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Oracle, Slices } from './oracle.js';
import { MIN_VIOLATION, type Relaxation, TOLERANCE } from './relaxation.js';

const PROBING_WORK = 20_000_000;
const MAX_EDGES = 2_000_000;
/** Neighbours looked at in one round. */
const SEPARATION_WORK = 1_000_000;

export class CliqueSeparator {
  /** By literal: it is marked if its entry equals `mark`. */
  private readonly marks: Int32Array;
  private mark = 0;
  private work = 0;

  private constructor(
    /** By literal: those that it excludes. */
    private readonly neighbours: readonly Lit[][],
    private readonly relaxation: Relaxation,
  ) {
    this.marks = new Int32Array(neighbours.length);
  }

  static *of(columnCount: number, oracle: Oracle, relaxation: Relaxation): Slices<CliqueSeparator> {
    const { solver } = oracle;
    const edges = Array.from({ length: 2 * columnCount }, () => new Set<Lit>());
    const workLimit = solver.work + PROBING_WORK;
    let edgeCount = 0;
    for (
      let lit = 0;
      lit < edges.length && solver.work < workLimit && edgeCount < MAX_EDGES;
      lit++
    ) {
      const implied = yield* oracle.consequences([lit]);
      if (!implied) oracle.learn([lit ^ 1]);
      for (const other of implied ?? []) {
        if (other === lit) continue;
        edges[lit].add(other ^ 1);
        edges[other ^ 1].add(lit);
        edgeCount++;
      }
    }
    return new CliqueSeparator(
      edges.map((set) => [...set]),
      relaxation,
    );
  }

  /** Grows a clique from each literal with a value, unless a cut of this round has it already. */
  separate(): Row[] {
    const { neighbours, relaxation } = this;
    const values = Float64Array.from(neighbours, (_, lit) => relaxation.valueOf(lit));
    const isCovered = new Uint8Array(neighbours.length);
    const cuts: Row[] = [];
    this.work = 0;
    for (let lit = 0; lit < neighbours.length && this.work < SEPARATION_WORK; lit++) {
      if (isCovered[lit] || values[lit] < TOLERANCE || neighbours[lit].length === 0) continue;
      this.work += neighbours[lit].length;
      const valued = neighbours[lit].filter((other) => values[other] >= TOLERANCE);
      const core = this.grow(
        [lit],
        valued.sort((a, b) => values[b] - values[a]),
      );
      if (core.reduce((sum, member) => sum + values[member], 0) < 1 + MIN_VIOLATION) continue;
      // The literals without a value cost the cut nothing now, and may spare another later.
      const rest = core.reduce((left, member) => this.excludedBy(member, left), neighbours[lit]);
      const clique = this.grow(core, rest);
      for (const member of clique) isCovered[member] = 1;
      cuts.push(rowOver(clique, { most: 1 }));
    }
    relaxation.work += this.work;
    return cuts;
  }

  /** Adds `candidates` in their order where they fit. Each excludes all of `clique` so far. */
  private grow(clique: Lit[], candidates: Lit[]): Lit[] {
    for (let left = candidates; left.length > 0; left = this.excludedBy(left[0], left)) {
      clique.push(left[0]);
    }
    return clique;
  }

  private excludedBy(lit: Lit, candidates: readonly Lit[]): Lit[] {
    const { marks } = this;
    const mark = ++this.mark;
    for (const other of this.neighbours[lit]) marks[other] = mark;
    this.work += this.neighbours[lit].length + candidates.length;
    return candidates.filter((other) => marks[other] === mark);
  }
}
