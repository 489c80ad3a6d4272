/**
 * A greedy elimination order. Of the variables that add the fewest edges it takes the one whose
 * neighbourhood changed last. That keeps one front moving along a thin formula; older ties would
 * open holes all over it, whose rims are wider than the formula when they meet.
 */
import type { Var } from '../../shared/problem/literals.js';
import type { OptionValues } from '../../shared/engine/options.js';
import type { Clauses } from '../../shared/problem/formula.js';
import { MAX_WIDTH, type MaxDpCounters, type MaxDpOptions } from './engine.js';
import { InteractionGraph } from './graph.js';

export interface Order {
  /** By step: the variable that it eliminates. */
  readonly variables: Int32Array;
  /** By variable: its step. */
  readonly steps: Int32Array;
  /** By step: the variables that may share a clause with that one by then, the earliest first. */
  readonly scopes: readonly Int32Array[];
}

const WORK_PER_SLICE = 80_000;
const MAX_SCORE = (MAX_WIDTH * (MAX_WIDTH - 1)) / 2;
/** The score of a variable that is gone, or has too many neighbours to go now. */
const INELIGIBLE = -1;
const NO_VAR = -1;

/** Undefined if the order would be wider than `maxWidth`. */
export function* findOrder(
  problem: Clauses,
  options: OptionValues<MaxDpOptions>,
  counters: MaxDpCounters,
): Generator<void, Order | undefined, void> {
  const { varCount, clauseCount } = problem;
  const graph = new InteractionGraph(varCount);
  const endsSlice = (): boolean => {
    if (graph.work++ < WORK_PER_SLICE) return false;
    graph.work = 0;
    return true;
  };
  for (let clause = 0; clause < clauseCount; clause++) {
    joinClause(graph, problem, clause);
    // Each step takes at most `maxWidth` edges away.
    if (graph.edgeCount > options.maxWidth * varCount) return undefined;
    if (endsSlice()) yield;
  }

  const game = new EliminationGame(graph, options, counters);
  for (let variable = varCount - 1; variable >= 0; variable--) {
    game.rescore(variable);
    if (endsSlice()) yield;
  }
  const variables = new Int32Array(varCount);
  const steps = new Int32Array(varCount);
  const scopes: Int32Array[] = [];
  for (let step = 0; step < varCount; step++) {
    const variable = game.pick();
    if (variable === NO_VAR) return undefined;
    variables[step] = variable;
    steps[variable] = step;
    scopes.push(game.eliminate(variable));
    if (endsSlice()) yield;
  }

  const earlierFirst = (a: Var, b: Var): number => steps[a] - steps[b];
  for (const scope of scopes) {
    scope.sort(earlierFirst);
    graph.work += 4 * scope.length;
    if (endsSlice()) yield;
  }
  return { variables, steps, scopes };
}

function joinClause(graph: InteractionGraph, { starts, lits }: Clauses, clause: number): void {
  for (let second = starts[clause] + 1; second < starts[clause + 1]; second++) {
    for (let first = starts[clause]; first < second; first++)
      graph.join(lits[first] >> 1, lits[second] >> 1);
  }
}

class EliminationGame {
  private readonly scores: Int8Array;
  /** A stack of variables for each score. An entry is stale once the score has changed. */
  private readonly stacks = Array.from({ length: MAX_SCORE + 1 }, (): Var[] => []);
  private readonly neighbours: Int32Array;

  constructor(
    private readonly graph: InteractionGraph,
    private readonly options: OptionValues<MaxDpOptions>,
    private readonly counters: MaxDpCounters,
  ) {
    this.scores = new Int8Array(graph.degrees.length);
    this.neighbours = new Int32Array(graph.degrees.length);
  }

  rescore(variable: Var): void {
    const degree = this.graph.degrees[variable];
    if (degree > this.options.maxWidth) this.scores[variable] = INELIGIBLE;
    else this.setScore(variable, this.options.minFill ? this.fillOf(variable) : degree);
  }

  pick(): Var {
    for (let score = 0; score <= MAX_SCORE; score++) {
      const stack = this.stacks[score];
      while (stack.length > 0) {
        const variable = stack.pop()!;
        if (this.scores[variable] === score) return variable;
      }
    }
    return NO_VAR;
  }

  /** Removes `variable`, makes a clique of its neighbours, and returns them. */
  eliminate(variable: Var): Int32Array {
    const { graph, scores, counters } = this;
    const scope = graph.remove(variable);
    counters.width = Math.max(counters.width, scope.length);
    scores[variable] = INELIGIBLE;
    for (let i = 0; i < scope.length; i++) scores[scope[i]] = INELIGIBLE;
    for (let i = 1; i < scope.length; i++) {
      for (let j = 0; j < i; j++) {
        if (!graph.join(scope[i], scope[j])) continue;
        counters.fillEdges++;
        if (this.options.minFill) this.creditEdge(scope[i], scope[j]);
      }
    }
    for (let i = 0; i < scope.length; i++) this.rescore(scope[i]);
    return scope;
  }

  /** A new edge is one less for each common neighbour of its ends to add. */
  private creditEdge(a: Var, b: Var): void {
    const { graph, neighbours, scores } = this;
    const near = graph.degrees[a] < graph.degrees[b] ? a : b;
    const far = a ^ b ^ near;
    graph.readNeighbours(near, neighbours);
    for (let i = 0; i < graph.degrees[near]; i++) {
      const other = neighbours[i];
      if (scores[other] > 0 && graph.areJoined(other, far)) this.setScore(other, scores[other] - 1);
    }
  }

  private fillOf(variable: Var): number {
    const { graph, neighbours } = this;
    graph.readNeighbours(variable, neighbours);
    let fill = 0;
    for (let i = 1; i < graph.degrees[variable]; i++) {
      for (let j = 0; j < i; j++) if (!graph.areJoined(neighbours[i], neighbours[j])) fill++;
    }
    return fill;
  }

  private setScore(variable: Var, score: number): void {
    this.scores[variable] = score;
    this.stacks[score].push(variable);
  }
}
