/** What a `Model` takes and gives. */
import type { ClausalForm } from '../encodings/clausal-form-names.js';
import type { ByStatus, Progress, SolveOptions, SolveResult } from '../portfolio/api.js';

/** The names of the integers, unless they are given: none, if those of the Booleans are checked. */
export type AnyInteger<Name extends string> = string extends Name ? string : never;

/** Values for some of the variables. */
export type Settings<Name extends string, Integer extends string> = {
  readonly [Key in Name | Integer]?:
    (Key extends Name ? boolean : never) | (Key extends Integer ? number : never);
};

export interface WishOptions {
  /** What `givenUp` calls it. */
  readonly label?: string;
  /** A whole number. A higher rank comes first, whatever the weights. The default is 0. */
  readonly rank?: number;
}

export interface ModelOptions<
  Name extends string = never,
  Integer extends string = never,
> extends Omit<SolveOptions, 'start' | 'onProgress'> {
  /** How formulas become clauses. The default is `tseitin`; the optimum is the same in all. */
  readonly clausalForm?: ClausalForm;
  /** Minimise the weight of the soft constraints that hold. */
  readonly minsat?: boolean;
  /** Whether to look for a `conflict` if there is no model. The default is true. */
  readonly explain?: boolean;
  /** Where to begin. It is only a hint, and may break constraints. */
  readonly start?: Settings<Name, Integer>;
  /** Values that must hold in this solve only. */
  readonly assumptions?: Settings<Name, Integer>;
  readonly onProgress?: (progress: ModelProgress) => void;
}

export interface SolutionsOptions<
  Name extends string = string,
  Integer extends string = AnyInteger<Name>,
> extends ModelOptions<Name, Integer> {
  /** Any two solutions differ in one of these variables. The default is all of them. */
  readonly distinct?: readonly (Name | Integer)[];
}

export interface ModelProgress extends Pick<Progress, 'foundBy' | 'seconds' | 'engines'> {
  /** An exact decimal, such as `'-1.75'`; null while there is no model. Of the highest rank. */
  readonly cost: string | null;
  /** No model is better than this in the highest rank. */
  readonly bound: string;
  /** The cost in each rank, the highest first; null while there is no model. */
  readonly costs?: readonly string[] | null;
}

export interface ModelResult<Name extends string = string>
  extends ModelProgress, Pick<SolveResult, 'status' | 'provedBy' | 'warnings'> {
  /** Those of the Boolean variables. */
  readonly values: Readonly<Record<Name, boolean>> | null;
  /** The labels of the soft constraints whose weights are part of the cost. */
  readonly givenUp: readonly string[];
  /** If there is no model: the labels of hard constraints that conflict, none of them spare. */
  readonly conflict: readonly string[] | null;
}

/** Apart from `ModelResult`, so that a program which builds one of those needs no more fields. */
export interface FullResult<Name extends string, Integer extends string> extends ModelResult<Name> {
  readonly costs: readonly string[] | null;
  readonly integers: Readonly<Record<Integer, number>> | null;
  /** If there is no model: the names of assumptions that cannot all hold. */
  readonly failedAssumptions: readonly (Name | Integer)[] | null;
}

/** A result that narrows on `status`. */
export type ModelAnswer<
  Name extends string = string,
  Integer extends string = AnyInteger<Name>,
> = ByStatus<FullResult<Name, Integer>, 'cost' | 'costs' | 'values' | 'integers' | 'foundBy'>;
