import { statSync } from 'node:fs';
import { report } from '../../campaign/report/report.js';
import { reportTrace } from '../../campaign/report/trace.js';
import { StatusLine } from '../campaign/status-line.js';
import { print } from '../terminal.js';

export async function run(folder: string, warn = new StatusLine().warn): Promise<number> {
  const isTrace = statSync(folder, { throwIfNoEntry: false })?.isFile();
  print(await (isTrace ? reportTrace : report)(folder, warn));
  return 0;
}
