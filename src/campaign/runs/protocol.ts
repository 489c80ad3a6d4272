/** The comments by which maxfolio, as a contestant, tells more than the evaluation's lines do. */
export const LOWER_BOUND_MARK = 'c maxfolio lower-bound ';
export const COUNTERS_MARK = 'c maxfolio counters ';
export const DECLINED_MARK = 'c maxfolio declined ';
