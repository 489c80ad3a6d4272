/** A counting sort: the orders of the lookahead need to be cheap more than they need to be fine. */
import { List } from '../../../kernels/bnb/assembly/memory';
import { Literal } from './records';
import { counters } from './settings';

const KEYS = 64;
const places = memory.data(4 * KEYS);
const copy = new List<Literal>();

/** Sorts by falling `sortKey`, stably. Keys from 63 up count as equal. */
export function sortByKey(list: List<Literal>): void {
  counters.sortedLists++;
  copy.reserve(list.length);
  for (let key = 0; key < KEYS; key++) store<i32>(places + 4 * key, 0);
  for (let i = 0; i < list.length; i++) {
    const bucket = bucketOf(list.at(i));
    store<i32>(bucket, load<i32>(bucket) + 1);
    copy.put(i, list.at(i));
  }
  for (let key = KEYS - 1, place = 0; key >= 0; key--) {
    const count = load<i32>(places + 4 * key);
    store<i32>(places + 4 * key, place);
    place += count;
  }
  for (let i = 0; i < list.length; i++) {
    const bucket = bucketOf(copy.at(i));
    list.put(load<i32>(bucket), copy.at(i));
    store<i32>(bucket, load<i32>(bucket) + 1);
  }
}

function bucketOf(lit: Literal): usize {
  return places + 4 * min<u32>(lit.sortKey, KEYS - 1);
}
