import { report } from '../../campaign/report/report.js';
import { StatusLine } from '../campaign/status-line.js';
import { print } from '../terminal.js';

export async function run(folder: string, warn = new StatusLine().warn): Promise<number> {
  print(await report(folder, warn));
  return 0;
}
