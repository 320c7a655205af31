export type Severity = 'error' | 'warning' | 'info';

/** Something wrong or notable about a range of bytes. The message names the cause; viewers add the offset. */
export interface Diagnostic {
  severity: Severity;
  offset: number;
  size: number;
  message: string;
}

/** Input that cannot be handled, with a message fit for the user. Any other exception is a bug of ours. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
