/** How the results of a bound reach the node. `../wasm-bound.ts` provides these. */

/** Gives one of the host's clauses a new weight for the subtree. */
export declare function setWeight(id: i32, weight: f64): void;
/** Adds the clause of the `size` literals at `lits` for the subtree. */
export declare function addToSubtree(lits: usize, size: i32, weight: f64): void;
/** Assigns a literal that every better model has. */
export declare function force(lit: i32): void;
