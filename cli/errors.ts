import { getSystemErrorMap } from 'node:util';
import { InputError, messageOf } from '../core/model/diagnostic';

export const EXIT = { success: 0, failure: 1, usage: 2 } as const;

/** Options that make no sense, alone or together. */
export class UsageError extends Error {
  override readonly name: string = 'UsageError';
}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

/** Whether the user's input or machine is the cause, rather than a bug of ours. */
export function isExpected(error: unknown): boolean {
  return error instanceof InputError || error instanceof UsageError || isSystemError(error);
}

/** Without the system call and the path that Node adds, which may be that of a temporary file. */
export function reasonOf(error: unknown): string {
  const described = isSystemError(error) ? getSystemErrorMap().get(error.errno ?? 0)?.[1] : undefined;
  return described === undefined ? messageOf(error) : `${described[0].toUpperCase()}${described.slice(1)}.`;
}

/** Runs something that concerns one file, and puts the file's path before whatever is wrong with it. */
export async function concerning<Result>(
  path: string,
  action: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof InputError || isSystemError(error))
      throw new InputError(`${path}: ${reasonOf(error)}`);
    throw error;
  }
}

/** Makes the program end with status 1, while it goes on with the rest of its work. */
export function markFailed(): void {
  process.exitCode = EXIT.failure;
}
