/** The estimate of the `ahmaxsat` engine, in AssemblyScript. `../estimator.ts` is its host. */
export * from '../../../kernels/bnb/assembly/exports';
export { branch } from './branching';
export { reserveList } from './clauses';
export { sendChanges } from './exchange';
export { sendForced } from './extension';
export { estimate, lastPropagations } from './lower-bound';
export { freeAll } from './propagation';
export { counters, options } from './settings';
