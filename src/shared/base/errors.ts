/** The caller's fault: a bad file, option or argument. The message is written for the user. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Our fault: a soundness check failed, so no answer of this run can be trusted. */
export class InternalError extends Error {
  override name = 'InternalError';
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
