export type TypedArray =
  Int8Array | Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array | BigUint64Array;

export interface ArrayType<T extends TypedArray> {
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A zeroed array that worker threads receive without a copy. */
export function sharedArray<T extends TypedArray>(Type: ArrayType<T>, length: number): T {
  return new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT), 0, length);
}

/** `array` itself if it holds `length` items, or else a copy at least half as long again. */
export function withCapacity<T extends TypedArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const Type = array.constructor as new (length: number) => T;
  const grown = new Type(Math.max(length, Math.ceil(array.length * 1.5)));
  grown.set(array as never);
  return grown;
}

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
