// The cheapest set of vertices that touches every edge. Run: node examples/vertex-cover.mjs
import { buildFormula, solve } from 'maxfolio';

const prices = [4, 3, 5, 2, 6];
const edges = [
  [1, 2],
  [2, 3],
  [3, 4],
  [4, 5],
  [5, 1],
];

const formula = buildFormula([
  ...edges.map((ends) => ({ weight: 'hard', literals: ends })),
  ...prices.map((price, index) => ({ weight: price, literals: [-(index + 1)] })),
]);
const { status, cost, model } = await solve(formula, { timeLimit: 10 });
const cover = prices.map((_, index) => index + 1).filter((vertex) => model[vertex - 1] === 1);
console.log(`${status}: vertices ${cover.join(', ')} cost ${cost}`);
