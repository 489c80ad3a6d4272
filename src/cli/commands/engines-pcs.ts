import { formatPcs } from '../../campaign/tune/pcs.js';
import { print } from '../terminal.js';

export function run(): number {
  print(formatPcs());
  return 0;
}
