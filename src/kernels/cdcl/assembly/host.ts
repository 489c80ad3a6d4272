/** What `../machine.ts` provides. */

export declare function regionsMoved(): void;
/** Throws. */
export declare function outOfMemory(): void;
