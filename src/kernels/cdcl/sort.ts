const GAPS = Int32Array.of(88573, 29524, 9841, 3280, 1093, 364, 121, 40, 13, 4, 1);

/**
 * Sorts the first `count` items by rising `keys[item]`. It is a Shell sort: the built-in sort would
 * allocate a view and call a closure for each comparison, once per vivified clause.
 */
export function sortByKey(items: Int32Array, count: number, keys: Float64Array): void {
  for (let pass = 0; pass < GAPS.length; pass++) {
    const gap = GAPS[pass];
    for (let next = gap; next < count; next++) {
      const item = items[next];
      const key = keys[item];
      let at = next;
      for (; at >= gap && keys[items[at - gap]] > key; at -= gap) items[at] = items[at - gap];
      items[at] = item;
    }
  }
}
