/** Containers over a heap that never frees. Each grows by doubling, so it wastes at most half. */

/** A growable array of 32-bit items. */
@unmanaged
export class List<T> {
  data: usize = 0;
  length: i32 = 0;
  capacity: i32 = 0;

  @inline at(index: i32): T {
    return load<T>(this.data + (index << 2));
  }

  @inline put(index: i32, item: T): void {
    assert(u32(index) < u32(this.capacity), 'a list has room for what is put in it');
    store<T>(this.data + (index << 2), item);
  }

  @inline push(item: T): void {
    this.put(this.length++, item);
  }

  /** Pushes without a branch, so it needs the room even if `wanted` is false. */
  @inline pushIf(item: T, wanted: bool): void {
    this.put(this.length, item);
    this.length += i32(wanted);
  }

  @inline append(item: T): void {
    this.reserve(this.length + 1);
    this.push(item);
  }

  @inline reserve(capacity: i32): void {
    if (capacity > this.capacity) this.grow(2 * capacity);
  }

  reserveExactly(capacity: i32): void {
    if (capacity > this.capacity) this.grow(capacity);
  }

  private grow(capacity: i32): void {
    const data = heap.alloc(capacity << 2);
    memory.copy(data, this.data, this.length << 2);
    this.data = data;
    this.capacity = capacity;
  }
}

/** Memory for the records of one node. */
@unmanaged
export class Arena {
  private start: usize = 0;
  private top: usize = 0;
  private end: usize = 0;

  @inline take(bytes: usize): usize {
    if (this.top + bytes > this.end) this.moveOn(bytes);
    const taken = this.top;
    this.top = taken + bytes;
    return taken;
  }

  clear(): void {
    this.top = this.start;
  }

  /** The records in the old block stay valid. */
  private moveOn(bytes: usize): void {
    const size: usize = 2 * (this.end - this.start + bytes);
    this.start = this.top = heap.alloc(size);
    this.end = this.start + size;
  }
}

export function zeroed(bytes: usize): usize {
  const start = heap.alloc(bytes);
  memory.fill(start, 0, bytes);
  return start;
}
