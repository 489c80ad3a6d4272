/** What `../wasm-bound.ts` needs of this folder. The entry of each bound passes it on. */
export {
  lits,
  receiveNode,
  reserveNode,
  reserveVariables,
  sizes,
  starts,
  vars,
  weights,
} from './node';
