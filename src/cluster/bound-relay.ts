/** Carries the best model and the lower bound between a board and the server. */
import { InternalError } from '../shared/base/errors.js';
import { type Board, LOWER, PEER_TASK, UNBOUNDED, UPPER } from '../shared/board/board.js';
import { Bounds } from '../shared/board/bounds.js';
import type { Assignment } from '../shared/problem/literals.js';
import { costOf, type Problem } from '../shared/problem/problem.js';
import { readModel, spellCost, spellModel } from './layout.js';
import type { News, Report } from './messages.js';

export class BoundRelay {
  readonly bounds: Bounds;
  private readonly model: Assignment;
  private serverUpper = UNBOUNDED;

  constructor(
    private readonly board: Board,
    private readonly problem: Problem,
    writer: number,
  ) {
    this.bounds = new Bounds(board, problem, writer, PEER_TASK);
    this.model = new Uint8Array(problem.varCount);
  }

  /** Its model is as good as any that the board had when the lower bound, or all else, was read. */
  report(): Pick<Report, 'upper' | 'model' | 'lower'> {
    const { bounds, model } = this;
    const lower = Atomics.load(this.board.bounds, LOWER);
    const { upper } = this;
    const best = upper < this.serverUpper ? bounds.readBestModel(model) : undefined;
    return {
      lower: spellCost(lower),
      upper: spellCost(best?.cost ?? upper),
      model: best && spellModel(model),
    };
  }

  /** Throws unless the board then has a model as good as the one that the news rest on. */
  take(news: News): void {
    const { bounds, model } = this;
    const upper = (this.serverUpper = BigInt(news.upper));
    if (news.model !== undefined && upper < this.upper) {
      readModel(news.model, model);
      if (costOf(this.problem, model) === upper) bounds.offerModel(model);
    }
    if (upper < this.upper) throw new Error('its best model fails the check');
    const lower = BigInt(news.lower);
    if (lower > this.upper)
      throw new InternalError('the lower bound of the cluster is above a model');
    bounds.raiseLower(lower);
  }

  /** Not as of a `poll`: a thread may use a bound that another has not yet announced. */
  private get upper(): bigint {
    return Atomics.load(this.board.bounds, UPPER);
  }
}
