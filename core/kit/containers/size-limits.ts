import { decimal } from '../../base/numbers';
import { InputError } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';

export const mebibytes = (size: number): string => `${decimal(size / 2 ** 20, 1)} MiB`;

function checkSize(size: number, limit: number, what: string): void {
  if (size <= limit) return;
  throw new InputError(
    `This is too large for ${what}: ${size} bytes, where the limit is ${mebibytes(limit)}.`,
  );
}

/** Throws InputError if a file is too large to open. Call it before reading the file. */
export function checkFileSize(size: number): void {
  checkSize(size, LIMITS.fileBytes, 'Bytescore');
}

export function checkSequenceSize(size: number): void {
  checkSize(size, LIMITS.sequenceBytes, 'a sequence');
}

export function checkTextSize(size: number): void {
  checkSize(size, LIMITS.textBytes, 'source text');
}
