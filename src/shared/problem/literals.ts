/** A variable, counted from 0. */
export type Var = number;

/**
 * A literal: `2 * variable`, plus 1 when negated. Hot loops write `lit ^ 1` for the negation and
 * `lit >> 1` for the variable, which spares the call before the JIT has inlined it.
 */
export type Lit = number;

/** One byte for each variable: 1 is true and 0 is false. */
export type Assignment = Uint8Array;

export const NO_LIT = -1;

export const positive = (variable: Var): Lit => variable << 1;
export const negative = (variable: Var): Lit => (variable << 1) | 1;
export const negate = (lit: Lit): Lit => lit ^ 1;
export const varOf = (lit: Lit): Var => lit >> 1;
export const isTrue = (model: Assignment, lit: Lit): boolean => model[lit >> 1] !== (lit & 1);

export const fromDimacs = (value: number): Lit =>
  value > 0 ? positive(value - 1) : negative(-value - 1);
export const toDimacs = (lit: Lit): number => (lit & 1 ? -1 : 1) * (varOf(lit) + 1);
