export const TRACE_VERSION = 1;

/** Costs are as the `o` lines write them. */
export interface TracePoint {
  readonly seconds: number;
  readonly bound: string;
  readonly cost: string | null;
  /** The seconds that each engine has had so far, summed over the threads. */
  readonly engines: Readonly<Record<string, number>>;
}
