// A thread that puts one model on a board, as an engine on another worker would.
import { workerData } from 'node:worker_threads';
import { tsImport } from 'tsx/esm/api';

const { Bounds } = await tsImport('../../src/shared/board/bounds.ts', import.meta.url);
const { board, problem, model } = workerData;
new Bounds(board, problem, board.shape.writers - 1, -1).offerModel(model);
