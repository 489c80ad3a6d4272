/**
 * The Mixing method of Wang, Chang and Kolter on an augmented Lagrangian. Each sweep over the
 * vectors is followed by one step of the multipliers, so neither side is ever solved for its own
 * sake. Nothing here has to be accurate: it only proposes a certificate.
 */
import { writeBarrierGradient } from './barrier';
import {
  cutCount,
  cutsAtRow,
  edgeCount,
  edgeWeights,
  firstEdge,
  firstLink,
  linkEdges,
  linkVectors,
  lowerDegree,
  rowCount,
  sideEdges,
  sideSigns,
} from './graph';
import {
  addProduct,
  addressOf,
  cutFloors,
  Floats,
  Ints,
  load4,
  multipliers,
  prices,
  RANK,
  stiffness,
  store4,
  sumOfLanes,
  VECTOR_BYTES,
  vectors,
} from './memory';
import { innerProducts, weightedSum } from './products';

/** How strongly a cut's price answers to its slack, and the share of that its multiplier keeps. */
const PENALTY: f32 = 0.32;
const DUAL_STEP: f32 = 0.35;
const DAMPING_PER_CUT: f32 = 0.02;
const STEP: f32 = 1.12;
const MOMENTUM: f32 = 0.5;

/** By edge: the inner product of its two vectors, and its weight with the cuts priced in. */
let cosines!: Floats;
let pricedWeights!: Floats;
/** The sum of the prices that are in `pricedWeights`. */
let priceSum: f32 = 0;
let velocities!: Floats;
let savedVectors!: Floats;
let gradients!: Floats;

export function allocateMixing(maxRows: i32, maxEdges: i32): void {
  cosines = new StaticArray<f32>(maxEdges);
  pricedWeights = new StaticArray<f32>(maxEdges);
  velocities = new StaticArray<f32>(maxRows * RANK);
  savedVectors = new StaticArray<f32>(2 * maxRows * RANK);
  gradients = new StaticArray<f32>(2 * RANK);
}

export function stopVectors(rows: i32): void {
  memory.fill(addressOf(velocities, 0), 0, rows * VECTOR_BYTES);
}

export function iterate(blend: f32, hasBarrier: bool): void {
  measureCosines();
  priceCuts(blend);
  sweep(STEP, MOMENTUM, DAMPING_PER_CUT, hasBarrier);
}

export function lagrangian(): f64 {
  measureCosines();
  let sum = f32x4.splat(0);
  for (let edge = 0; edge < edgeCount; edge += 4) {
    sum = addProduct(sum, load4(pricedWeights, edge), load4(cosines, edge));
  }
  return sumOfLanes(sum) - priceSum;
}

export function beginPolish(): void {
  const bytes = rowCount * VECTOR_BYTES;
  memory.copy(addressOf(savedVectors, 0), addressOf(vectors, 0), bytes);
  memory.copy(addressOf(savedVectors, 0) + bytes, addressOf(velocities, 0), bytes);
  memory.copy(addressOf(pricedWeights, 0), addressOf(edgeWeights, 0), edgeCount * 4);
  for (let cut = 0; cut < cutCount; cut += 4) charge(3 * cut, load4(prices, cut));
}

export function polish(step: f32): void {
  sweep(step, 0, 0, false);
}

export function endPolish(): void {
  const bytes = rowCount * VECTOR_BYTES;
  memory.copy(addressOf(vectors, 0), addressOf(savedVectors, 0), bytes);
  memory.copy(addressOf(velocities, 0), addressOf(savedVectors, 0) + bytes, bytes);
}

function measureCosines(): void {
  for (let row = 1; row < rowCount; row++) {
    const into = addressOf(cosines, firstEdge[row]);
    const neighbours = addressOf(linkVectors, firstLink[row]);
    innerProducts(into, addressOf(vectors, row * RANK), neighbours, lowerDegree[row]);
  }
}

/** A cut's price is its multiplier less `PENALTY` times its slack; the multiplier follows it. */
function priceCuts(blend: f32): void {
  memory.copy(addressOf(pricedWeights, 0), addressOf(edgeWeights, 0), edgeCount * 4);
  let sum = f32x4.splat(0);
  for (let cut = 0; cut < cutCount; cut += 4) {
    let slack = f32x4.splat(1);
    for (let side = 3 * cut; side < 3 * cut + 12; side += 4) {
      const lanes = inline.always(gather(cosines, sideEdges, side));
      slack = addProduct(slack, load4(sideSigns, side), lanes);
    }
    const multiplier = load4(multipliers, cut);
    const floor = load4(cutFloors, cut);
    const price = f32x4.pmax(addProduct(multiplier, f32x4.splat(-PENALTY), slack), floor);
    const moved = addProduct(multiplier, f32x4.splat(-PENALTY * DUAL_STEP), slack);
    store4(multipliers, cut, f32x4.pmax(moved, floor));
    const kept = f32x4.mul(load4(prices, cut), f32x4.splat(1 - blend));
    store4(prices, cut, addProduct(kept, f32x4.splat(blend), price));
    sum = f32x4.add(sum, price);
    inline.always(charge(3 * cut, price));
  }
  priceSum = sumOfLanes(sum);
}

/** Takes the prices of a block of cuts off the weights of their sides. */
function charge(firstSide: i32, price: v128): void {
  for (let side = firstSide; side < firstSide + 12; side += 4) {
    const amounts = f32x4.mul(price, load4(sideSigns, side));
    inline.always(subtractAt(pricedWeights, sideEdges, side, amounts));
  }
}

function gather(values: Floats, indices: Ints, at: i32): v128 {
  const list = addressOf(indices, at);
  let lanes = v128.load32_splat(addressOf(values, load<i32>(list, 0)));
  lanes = v128.load32_lane(addressOf(values, load<i32>(list, 4)), lanes, 1);
  lanes = v128.load32_lane(addressOf(values, load<i32>(list, 8)), lanes, 2);
  return v128.load32_lane(addressOf(values, load<i32>(list, 12)), lanes, 3);
}

function subtractAt(values: Floats, indices: Ints, at: i32, lanes: v128): void {
  const list = addressOf(indices, at);
  subtract(addressOf(values, load<i32>(list, 0)), f32x4.extract_lane(lanes, 0));
  subtract(addressOf(values, load<i32>(list, 4)), f32x4.extract_lane(lanes, 1));
  subtract(addressOf(values, load<i32>(list, 8)), f32x4.extract_lane(lanes, 2));
  subtract(addressOf(values, load<i32>(list, 12)), f32x4.extract_lane(lanes, 3));
}

function subtract(address: usize, amount: f32): void {
  store<f32>(address, load<f32>(address) - amount);
}

/** Turns each vector away from its gradient: less far where many cuts would turn it back. */
function sweep(step: f32, momentum: f32, dampingPerCut: f32, hasBarrier: bool): void {
  const sum = addressOf(gradients, 0);
  const weights = addressOf(pricedWeights, 0);
  for (let row = 0; row < rowCount; row++) {
    const vector = addressOf(vectors, row * RANK);
    const velocity = addressOf(velocities, row * RANK);
    weightedSum(sum, linkVectors, linkEdges, weights, firstLink[row], firstLink[row + 1]);
    if (hasBarrier) {
      writeBarrierGradient(addressOf(gradients, RANK), vector);
      for (let at = 0; at < RANK; at += 4) {
        store4(gradients, at, f32x4.add(load4(gradients, at), load4(gradients, RANK + at)));
      }
    }
    const length = sqrt(inline.always(dot(sum, sum)));
    stiffness[row] = -inline.always(dot(sum, vector));
    const rate = f32x4.splat(-step / (length + dampingPerCut * <f32>cutsAtRow[row] + 1e-12));
    const outward = f32x4.splat(stiffness[row]);
    let square = f32x4.splat(0);
    for (let at: usize = 0; at < <usize>VECTOR_BYTES; at += 16) {
      const old = v128.load(vector + at);
      const tangent = addProduct(v128.load(sum + at), outward, old);
      const carried = f32x4.mul(f32x4.splat(momentum), v128.load(velocity + at));
      const move = addProduct(carried, rate, tangent);
      const moved = f32x4.add(old, move);
      v128.store(velocity + at, move);
      v128.store(vector + at, moved);
      square = addProduct(square, moved, moved);
    }
    const shrink = f32x4.splat(1 / sqrt(sumOfLanes(square) + 1e-12));
    for (let at: usize = 0; at < <usize>VECTOR_BYTES; at += 16) {
      v128.store(vector + at, f32x4.mul(shrink, v128.load(vector + at)));
    }
  }
}

function dot(a: usize, b: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < <usize>VECTOR_BYTES; at += 16) {
    sum = addProduct(sum, v128.load(a + at), v128.load(b + at));
  }
  return sumOfLanes(sum);
}
