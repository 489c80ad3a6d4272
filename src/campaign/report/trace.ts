/** The file of `solve --trace`: a line of JSON for each moment, with both bounds and the engines' times. */
import { z } from 'zod';
import { InputError } from '../../shared/base/errors.js';
import { replaceFile } from '../files.js';
import { Journal, type Warn } from '../journal.js';
import { tracePlot } from './charts.js';
import { TRACE_VERSION, type TracePoint } from './trace-format.js';

const POINT = z.object({
  seconds: z.number(),
  bound: z.string(),
  cost: z.string().nullable(),
  engines: z.record(z.string(), z.number()),
});

/** Draws the trace beside itself, and returns what to tell the user. */
export async function reportTrace(path: string, warn: Warn): Promise<string> {
  const points = await new Journal<TracePoint>(path, TRACE_VERSION, POINT, warn).read();
  if (points.length === 0) {
    throw new InputError(`${path}: this is no trace of solve. For bench, name its folder`);
  }
  replaceFile(`${path}.svg`, `${await tracePlot(points)}\n`);
  return `Wrote ${path}.svg\n`;
}
