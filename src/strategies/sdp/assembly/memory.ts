/** The arrays that the kernel shares with TypeScript. `kernel.ts` says what each of them holds. */

/** The loops of `products.ts` are unrolled for this value. */
export const RANK = 24;
export const VECTOR_BYTES = RANK * 4;

export type Ints = StaticArray<i32>;
export type Floats = StaticArray<f32>;

export let vectors!: Floats;
export let stiffness!: Floats;
export let termRows!: Ints;
export let termWeights!: StaticArray<f64>;
export let cutKeys!: Ints;
export let cutFloors!: Floats;
export let multipliers!: Floats;
export let prices!: Floats;
export let found!: Ints;
export let matrix!: StaticArray<f64>;

/** By row: the address of its vector. Padded to a multiple of 16. */
export let vectorAddresses!: Ints;

export function allocateShared(maxRows: i32, maxTerms: i32, maxCuts: i32): void {
  vectors = new StaticArray<f32>(maxRows * RANK);
  stiffness = new StaticArray<f32>(maxRows);
  termRows = new StaticArray<i32>(2 * maxTerms);
  termWeights = new StaticArray<f64>(maxTerms);
  cutKeys = new StaticArray<i32>(maxCuts);
  cutFloors = new StaticArray<f32>(maxCuts);
  multipliers = new StaticArray<f32>(maxCuts);
  prices = new StaticArray<f32>(maxCuts);
  found = new StaticArray<i32>(3 * maxCuts);
  matrix = new StaticArray<f64>((maxRows + 4) * (maxRows + 4));
  vectorAddresses = new StaticArray<i32>(roundUp(maxRows, 16));
  for (let row = 0; row < maxRows; row++)
    vectorAddresses[row] = <i32>addressOf(vectors, row * RANK);
}

export function roundUp(count: i32, powerOfTwo: i32): i32 {
  return (count + powerOfTwo - 1) & -powerOfTwo;
}

export function addressOf<T>(array: StaticArray<T>, index: i32): usize {
  return changetype<usize>(array) + ((<usize>index) << alignof<T>());
}

export function load4(array: Floats, index: i32): v128 {
  return v128.load(addressOf(array, index));
}

export function store4(array: Floats, index: i32, value: v128): void {
  v128.store(addressOf(array, index), value);
}

export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function sumOfLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}
