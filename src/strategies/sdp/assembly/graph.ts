/** The sparse graph that the sweeps run on: two rows are joined if a term or a cut has both. */
import {
  addressOf,
  cutFloors,
  cutKeys,
  Floats,
  Ints,
  multipliers,
  roundUp,
  termRows,
  termWeights,
  vectorAddresses,
} from './memory';

export let rowCount = 0;
export let cutCount = 0;
export let edgeCount = 0;

/** Row r has the links from `firstLink[r]` to `firstLink[r + 1]`, lower neighbours first. */
export let firstLink!: Ints;
/** By link: the address of the neighbour's vector, and the edge. */
export let linkVectors!: Ints;
export let linkEdges!: Ints;
/** A row owns the edges to its lower neighbours, padded with unused ones to a multiple of 4. */
export let firstEdge!: Ints;
export let lowerDegree!: Ints;
export let edgeWeights!: Floats;
/** Cuts go in blocks of four. A block has 12 sides: the four first sides, then the second, ... */
export let sideEdges!: Ints;
export let sideSigns!: Floats;
export let cutsAtRow!: Ints;

const WORDS_PER_ROW = 8;
let neighbourBits!: StaticArray<u64>;
/** By higher row * `rowCount` + lower row. */
let edgeOf!: Ints;

export function allocateGraph(maxRows: i32, maxEdges: i32, maxCuts: i32): void {
  firstLink = new StaticArray<i32>(maxRows + 1);
  linkVectors = new StaticArray<i32>(2 * maxEdges);
  linkEdges = new StaticArray<i32>(2 * maxEdges);
  firstEdge = new StaticArray<i32>(maxRows);
  lowerDegree = new StaticArray<i32>(maxRows);
  edgeWeights = new StaticArray<f32>(maxEdges);
  sideEdges = new StaticArray<i32>(3 * maxCuts);
  sideSigns = new StaticArray<f32>(3 * maxCuts);
  cutsAtRow = new StaticArray<i32>(maxRows);
  neighbourBits = new StaticArray<u64>(maxRows * WORDS_PER_ROW);
  edgeOf = new StaticArray<i32>(maxRows * maxRows);
}

export function link(rows: i32, terms: i32, cuts: i32, weightScale: f64): i32 {
  rowCount = rows;
  cutCount = cuts;
  memory.fill(addressOf(neighbourBits, 0), 0, rows * WORDS_PER_ROW * 8);
  memory.fill(addressOf(cutsAtRow, 0), 0, rows * 4);
  for (let term = 0; term < terms; term++) join(termRows[2 * term], termRows[2 * term + 1]);
  for (let cut = 0; cut < cuts; cut++) {
    const key = cutKeys[cut];
    const low = key >> 21;
    const middle = (key >> 11) & 511;
    const high = (key >> 1) & 511;
    join(middle, low);
    join(high, low);
    join(high, middle);
    cutsAtRow[low]++;
    cutsAtRow[middle]++;
    cutsAtRow[high]++;
  }
  numberEdges();
  listLinks();

  memory.fill(addressOf(edgeWeights, 0), 0, edgeCount * 4);
  for (let term = 0; term < terms; term++) {
    const edge = edgeOf[termRows[2 * term] * rows + termRows[2 * term + 1]];
    edgeWeights[edge] = <f32>(termWeights[term] * weightScale);
  }
  listSides();
  return edgeCount;
}

function join(high: i32, low: i32): void {
  neighbourBits[high * WORDS_PER_ROW + (low >> 6)] |= (<u64>1) << (<u64>low);
}

/** Also leaves in `firstLink[r + 1]` how many higher neighbours row r has. */
function numberEdges(): void {
  memory.fill(addressOf(firstLink, 0), 0, (rowCount + 1) * 4);
  let edge = 0;
  for (let row = 0; row < rowCount; row++) {
    firstEdge[row] = edge;
    for (let word = 0; word <= row >> 6; word++) {
      for (let bits = neighbourBits[row * WORDS_PER_ROW + word]; bits; bits &= bits - 1) {
        const other = 64 * word + <i32>ctz(bits);
        edgeOf[row * rowCount + other] = edge++;
        firstLink[other + 1]++;
      }
    }
    lowerDegree[row] = edge - firstEdge[row];
    edge = roundUp(edge, 4);
  }
  edgeCount = edge;
}

/** `firstLink[r + 1]` is the place for the next link of row r, and so ends as its limit. */
function listLinks(): void {
  let start = 0;
  for (let row = 0; row < rowCount; row++) {
    const degree = lowerDegree[row] + firstLink[row + 1];
    let at = start;
    let edge = firstEdge[row];
    for (let word = 0; word <= row >> 6; word++) {
      for (let bits = neighbourBits[row * WORDS_PER_ROW + word]; bits; bits &= bits - 1) {
        const other = 64 * word + <i32>ctz(bits);
        setLink(at++, other, edge);
        setLink(firstLink[other + 1]++, row, edge++);
      }
    }
    firstLink[row + 1] = at;
    start += degree;
  }
}

function setLink(at: i32, neighbour: i32, edge: i32): void {
  linkVectors[at] = vectorAddresses[neighbour];
  linkEdges[at] = edge;
}

function listSides(): void {
  for (let cut = 0; cut < cutCount; cut++) {
    const key = cutKeys[cut];
    const low = key >> 20;
    const middle = (key >> 10) & 1023;
    const high = key & 1023;
    const side = firstSide(cut);
    setSide(side, middle, low);
    setSide(side + 4, high, low);
    setSide(side + 8, high, middle);
  }
  // The last block is filled with cuts that say 1 >= 0.
  for (let cut = cutCount; cut & 3; cut++) {
    multipliers[cut] = cutFloors[cut] = 0;
    for (let side = 0; side < 12; side += 4) {
      sideEdges[firstSide(cut) + side] = 0;
      sideSigns[firstSide(cut) + side] = 0;
    }
  }
}

function firstSide(cut: i32): i32 {
  return 3 * (cut & ~3) + (cut & 3);
}

function setSide(side: i32, high: i32, low: i32): void {
  sideEdges[side] = edgeOf[(high >> 1) * rowCount + (low >> 1)];
  sideSigns[side] = 1 - 2 * f32((high ^ low) & 1);
}
