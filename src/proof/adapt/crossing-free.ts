/**
 * Crossing-free refutations, by max-resolution alone (Cherif, Habet and Py).
 *
 * The ensuing derivation of a reused clause S is the steps on its paths, up to where they all meet.
 * If no two of these share a step, each is a tree. With every line C of that tree we carry "S or
 * not C", gathered from compensation clauses. Where two paths meet on a pivot l, the part "S or not
 * l" from the first stands in for S in the second.
 */
import { type Lit, negate } from '../../shared/problem/literals.js';
import type { ClauseId } from '../checker/ledger.js';
import type { Weight } from '../checker/weights.js';
import type { Derivation } from '../derivation.js';
import { type Call, runCalls } from './calls.js';
import {
  type Adapter,
  isLeaf,
  type Line,
  Placement,
  type Refutation,
  type Resolvent,
  reusedLines,
} from './refutation.js';

/** In a list of pieces, clause `id` subsumes "S, or an earlier piece's literal, or not `lit`". */
interface Piece {
  readonly lit: Lit;
  readonly id: ClauseId;
}

interface Derived {
  readonly id: ClauseId;
  /** One for each literal of the line that is not in S; none if nothing further needs them. */
  readonly pieces: Piece[];
}

/** A path resolves twice on one variable, and a clause that the method needs is a tautology. */
class Irregular extends Error {}

export const adaptCrossingFree: Adapter = function* (proof, refutation, weight) {
  const owners = ownersOf(refutation, reusedLines(proof, refutation));
  if (!owners) return undefined;
  const placed = new Placement();
  try {
    for (const step of refutation.steps) {
      const reused = owners.get(step);
      const [user] = refutation.users.get(step)!;
      if (!reused) {
        const [first, second] = step.premises.map((premise) => placed.of(premise));
        placed.set(step, proof.cutOn(step.pivot, weight, first, second));
      } else if (owners.get(user) !== reused) {
        const isInside = (line: Line): boolean => line === reused || owners.get(line) === reused;
        const carrier = new Carrier(proof, weight, placed, reused, isInside);
        const id = placed.of(reused);
        const known = new Set(proof.clauses[id]);
        placed.set(step, (yield* runCalls(carrier.derive(step, id, known, false))).id);
      }
      yield;
    }
  } catch (error) {
    if (error instanceof Irregular) return undefined;
    throw error;
  }
  return placed.of(refutation.root);
};

/** By step, the reused line whose ensuing derivation holds it. Undefined if two of those cross. */
function ownersOf({ steps, users }: Refutation, reused: Line[]): Map<Line, Line> | undefined {
  const positions = new Map(steps.map((step, position) => [step, position]));
  const owners = new Map<Line, Line>();
  for (const line of reused) {
    const frontier = new Set(users.get(line));
    while (frontier.size > 0) {
      const step = [...frontier].reduce((a, b) => (positions.get(a)! < positions.get(b)! ? a : b));
      if (owners.has(step)) return undefined;
      owners.set(step, line);
      frontier.delete(step);
      if (frontier.size > 0) for (const user of users.get(step)!) frontier.add(user);
    }
  }
  return owners;
}

/** Unfolds one ensuing derivation. */
class Carrier {
  constructor(
    private readonly proof: Derivation,
    private readonly weight: Weight,
    private readonly placed: Placement,
    private readonly reused: Line,
    private readonly isInside: (line: Line) => boolean,
  ) {}

  /** Derives `line` with `substitute` for the reused clause. `known` holds the literals of S. */
  *derive(line: Line, substitute: ClauseId, known: Set<Lit>, carries: boolean): Call<Derived> {
    if (line === this.reused || isLeaf(line)) return { id: substitute, pieces: [] };
    const { lit, near, far } = this.orient(line, known);
    const meets = this.isInside(far);
    const first = yield this.derive(near, substitute, known, carries || meets);
    if (!this.proof.clauses[first.id].includes(lit)) return first;
    if (!meets) return this.extend(first, lit, this.placed.of(far), known, carries);

    this.move(first.pieces, lit, 0);
    const [head, ...rest] = first.pieces;
    if (head?.lit !== lit) throw new Irregular();
    const second = yield this.derive(far, head.id, new Set([...known, negate(lit)]), carries);
    const id = this.resolve(lit, first.id, second.id);
    if (!carries) return { id, pieces: [] };
    const whenFalse = [...rest, ...this.compensation(id, lit, known)];
    const whenTrue = [...second.pieces, ...this.compensation(id, negate(lit), known)];
    return { id, pieces: this.join(lit, whenFalse, whenTrue) };
  }

  /** The premise to derive first is on a path, and at a junction its pivot is not in S. */
  private orient(step: Resolvent, known: Set<Lit>): { lit: Lit; near: Line; far: Line } {
    const { pivot, premises } = step;
    const [a, b] = premises;
    const swaps = !this.isInside(a) || (this.isInside(b) && known.has(pivot));
    return swaps ? { lit: negate(pivot), near: b, far: a } : { lit: pivot, near: a, far: b };
  }

  /** A step with a premise from outside (the paper's Lemma 1). */
  private extend(
    from: Derived,
    lit: Lit,
    side: ClauseId,
    known: Set<Lit>,
    carries: boolean,
  ): Derived {
    const id = this.resolve(lit, from.id, side);
    if (!carries) return { id, pieces: [] };
    const fresh = this.compensation(id, lit, known);
    const { pieces } = from;
    if (known.has(lit)) return { id, pieces: [...pieces, ...fresh] };
    this.move(pieces, lit, pieces.length - 1);
    let last = pieces.pop()!;
    for (const piece of fresh) {
      const [resolvent, remainder] = this.exchange(last, piece);
      pieces.push(resolvent);
      last = remainder;
    }
    return { id, pieces };
  }

  /** Resolves two lists that cover the same literals, one for each value of `lit`. */
  private join(lit: Lit, whenFalse: Piece[], whenTrue: Piece[]): Piece[] {
    return whenFalse.map((piece, position) => {
      this.move(whenTrue, piece.lit, position);
      const twin = whenTrue[position].id;
      if (!this.proof.clauses[piece.id].includes(lit)) return piece;
      if (!this.proof.clauses[twin].includes(negate(lit))) return whenTrue[position];
      return { lit: piece.lit, id: this.resolve(lit, piece.id, twin) };
    });
  }

  /** Brings the piece of `lit` to `target`, by one step for each that it passes (Proposition 3). */
  private move(pieces: Piece[], lit: Lit, target: number): void {
    let at = pieces.findIndex((piece) => piece.lit === lit);
    if (at < 0) throw new Irregular();
    while (at !== target) {
      const low = at < target ? at++ : --at;
      pieces.splice(low, 2, ...this.exchange(pieces[low], pieces[low + 1]));
    }
  }

  /** The same two pieces in the other order. */
  private exchange(early: Piece, late: Piece): [Piece, Piece] {
    if (!this.proof.clauses[late.id].includes(early.lit)) return [late, early];
    const id = this.resolve(negate(early.lit), early.id, late.id, [negate(late.lit)]);
    const remainder = this.compensation(id, negate(early.lit)).at(0);
    if (remainder?.lit !== negate(late.lit)) throw new Irregular();
    return [
      { lit: late.lit, id },
      { lit: early.lit, id: remainder.id },
    ];
  }

  private resolve(pivot: Lit, left: ClauseId, right: ClauseId, order?: Lit[]): ClauseId {
    const { proof } = this;
    const clashes = proof.clashes(proof.clauses[left], proof.clauses[right]);
    if (clashes.length !== 1 || clashes[0] !== pivot) throw new Irregular();
    return proof.resolve(this.weight, left, right, order);
  }

  /** The compensation clauses with `pivot` of the latest step, which made `resolvent`. */
  private compensation(resolvent: ClauseId, pivot: Lit, known?: Set<Lit>): Piece[] {
    return this.proof.clauses.slice(resolvent + 1).flatMap((clause, offset) => {
      const lit = negate(clause.at(-1)!);
      return clause.includes(pivot) && !known?.has(lit)
        ? [{ lit, id: resolvent + 1 + offset }]
        : [];
    });
  }
}
