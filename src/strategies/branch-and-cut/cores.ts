/**
 * Implicit hitting sets (Davies and Bacchus), with the relaxation in place of the hitting set. The
 * SAT solver assumes the literals that the relaxation comes closest to satisfying. A core among
 * them that the relaxation does not pay for in full is a cut. With none left, there is a model.
 */
import { type Row, rowOver } from '../../kernels/lp/linear-model.js';
import { type Lit, negate } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import type { Oracle, Slices } from './oracle.js';
import type { Program } from './program.js';
import { MIN_VIOLATION, type Relaxation, TOLERANCE } from './relaxation.js';

const CONFLICTS_PER_CALL = 100;
/** Cores in a row that may turn out to be paid for. */
const MAX_MISSES = 5;
/** Propagation takes its assumptions in no order, so it gets only those that lack this little. */
const HARVESTED_LACK = 0.1;

export class CoreSeparator {
  constructor(
    private readonly program: Program,
    private readonly relaxation: Relaxation,
    private readonly oracle: Oracle,
    private readonly context: Context,
  ) {}

  /** `given` holds at the node. A literal that lacks more than `maxLack` is not assumed. */
  *separate(given: readonly Lit[], maxLack: number): Slices<Row[]> {
    const { oracle, program } = this;
    const { options, counters, random } = this.context;
    const isGiven = new Set(given.map((lit) => lit >> 1));
    const wanted = program.softs.filter(
      (lit) => !isGiven.has(lit >> 1) && this.lack(lit) <= maxLack,
    );
    random.shuffle(wanted);
    wanted.sort((a, b) => this.lack(a) - this.lack(b) || program.weightOf(b) - program.weightOf(a));
    const places = new Map(wanted.map((lit, place) => [lit, place]));
    const byPlace = (a: Lit, b: Lit): number => (places.get(a) ?? -1) - (places.get(b) ?? -1);

    // Minimising comes last, so that each search keeps the trail of the one before.
    let found = yield* this.harvest(given, wanted, byPlace);
    if (!found.some((core) => this.isUnpaid(core)))
      found = yield* this.search(given, wanted, byPlace);
    const cuts = new Map<string, Row>();
    for (const raw of found) {
      const core = options.minimizeCores ? yield* oracle.minimize(raw) : raw;
      counters.minimizedCoreLiterals += raw.length - core.length;
      const key = core.toSorted().join();
      if (!this.isUnpaid(core) || cuts.has(key)) continue;
      cuts.set(key, this.toCut(core));
    }
    return [...cuts.values()];
  }

  /** Tells the SAT solver of a core too. */
  toCut(core: readonly Lit[]): Row {
    const clause = core.map(negate);
    this.oracle.learn(clause);
    this.context.counters.cores++;
    return rowOver(clause, { least: 1 });
  }

  /** Cores by propagation. Each gives up its last literal, until the rest no longer clash. */
  private *harvest(
    given: readonly Lit[],
    wanted: readonly Lit[],
    order: (a: Lit, b: Lit) => number,
  ): Slices<Lit[][]> {
    const found: Lit[][] = [];
    const left = new Set(wanted.filter((lit) => this.lack(lit) <= HARVESTED_LACK));
    for (let before = Infinity; left.size < before;) {
      before = left.size;
      const givenUp = new Set<Lit>();
      for (const core of yield* this.oracle.harvest([...given, ...left])) {
        if (core.some((lit) => givenUp.has(lit))) continue;
        found.push(core.sort(order));
        givenUp.add(core[core.length - 1]);
      }
      for (const lit of givenUp) left.delete(lit);
    }
    return found;
  }

  /** The same by search, which may end in a model. */
  private *search(
    given: readonly Lit[],
    wanted: readonly Lit[],
    order: (a: Lit, b: Lit) => number,
  ): Slices<Lit[][]> {
    const found: Lit[][] = [];
    const left = new Set(wanted);
    this.oracle.prefer(this.program.softs);
    for (let misses = 0; misses <= MAX_MISSES;) {
      const core = yield* this.oracle.solve([...given, ...left], CONFLICTS_PER_CALL);
      if (!core) break;
      found.push(core.sort(order));
      misses = this.isUnpaid(core) ? 0 : misses + 1;
      if (!left.delete(core[core.length - 1])) break;
    }
    return found;
  }

  private lack(lit: Lit): number {
    const lack = 1 - this.relaxation.valueOf(lit);
    return lack < TOLERANCE ? 0 : lack;
  }

  private isUnpaid(core: readonly Lit[]): boolean {
    return core.reduce((sum, lit) => sum + this.lack(lit), 0) <= 1 - MIN_VIOLATION;
  }
}
