/**
 * Adds up each tree's effort and progress over all nodes, past and present. Their schedulers then
 * favour the same tree, where each would otherwise judge by the cubes that it happened to get.
 */
import {
  EFFORT,
  gaugeRows,
  PEER_EFFORT,
  PEER_PROGRESS,
  PROGRESS,
  total,
} from '../portfolio/schedule/gauges.js';
import type { Board } from '../shared/board/board.js';
import type { Work } from './messages.js';

export class ProgressRelay {
  private readonly rows: Float64Array[];
  private reported: Work = { effort: 0, progress: 0 };

  constructor(board: Board, tasks: readonly number[]) {
    const rows = gaugeRows(board);
    this.rows = tasks.map((task) => rows[task]);
  }

  /** What was done here since the last report. */
  report(): Work {
    const before = this.reported;
    const [effort, progress] = [total(this.rows, EFFORT), total(this.rows, PROGRESS)];
    this.reported = { effort, progress };
    return { effort: effort - before.effort, progress: progress - before.progress };
  }

  take({ effort, progress }: Work): void {
    this.rows[0][PEER_EFFORT] = Math.max(0, effort - this.reported.effort);
    this.rows[0][PEER_PROGRESS] = Math.max(0, progress - this.reported.progress);
  }
}
