/** The comments by which maxfolio, as a contestant, tells more than the evaluation's lines do. */
export const LOWER_BOUND_MARK = 'c maxfolio lower-bound ';
/** The cost as a whole number to minimise, which the `o` line of a model in text may not show. */
export const UPPER_BOUND_MARK = 'c maxfolio upper-bound ';
export const COUNTERS_MARK = 'c maxfolio counters ';
export const DECLINED_MARK = 'c maxfolio declined ';
