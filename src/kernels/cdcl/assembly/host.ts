/** What `../machine.ts` provides. */

export declare function regionsMoved(): void;
/** The clause is at the start of `learnt`. */
export declare function clauseDerived(size: i32): void;
/** Throws. */
export declare function outOfMemory(): void;
